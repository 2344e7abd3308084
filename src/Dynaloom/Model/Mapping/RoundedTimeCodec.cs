using Dynaloom.CompilerServices;

namespace Dynaloom.Mapping;

/// <summary>Stores a time in a form that may keep less than it holds, such as whole seconds or days.</summary>
internal sealed class RoundedTimeCodec<T, TInner>(Codec<TInner> inner, Func<T, TInner> toInner, Func<TInner, T> fromInner, object form)
    : MappedCodec<T, TInner>(inner, toInner, fromInner, form)
{
    private bool? _keepsOrder;
    private bool? _isChronological;

    public string? Format { get; init; }

    /// <summary>What reads it, where that takes more than is ever written: an epoch with a fraction, as other programs store it.</summary>
    public Codec<T>? Reader { get; set; }

    internal override bool KeepsOrder => _keepsOrder ??= Format is null || TimeTextOrder.SortsAsRead(Format);

    internal override bool Transforms => true;

    internal override bool RoundsTimes => true;

    private bool IsChronological => _isChronological ??= Format is null || TimeFormats.IsChronological(Format, typeof(T));

    public override bool TryRead(ref WireReader reader, out T value) =>
        Reader is null ? base.TryRead(ref reader, out value) : Reader.TryRead(ref reader, out value);

    internal override void UseForKey() => Reader = null;

    internal override object Normalize(object value, int depth) => FromInner(ToInner(value));

    internal override bool CutsShort(object value) => IsChronological && TimeFormats.Ticks(Normalize(value, depth: 0)) < TimeFormats.Ticks(value);
}
