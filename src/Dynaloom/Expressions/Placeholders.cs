using System.Globalization;
using System.Runtime.InteropServices;
using Dynaloom.Wire;

namespace Dynaloom.Expressions;

/// <summary>Such as <c>#n0</c> or <c>:v0</c>.</summary>
internal sealed class Placeholder(string text)
{
    public string Text => text;

    /// <summary>As the name of a JSON member, with its colon.</summary>
    public byte[] EncodedName => field ??= WireWriter.EncodeName(text);
}

/// <summary>Gives each distinct name, or each distinct value, of a request one placeholder.</summary>
internal sealed class Placeholders<T>(string prefix)
    where T : class, IEquatable<T>
{
    // Most requests have few, and looking through those is quicker than hashing.
    private const int Few = 12;

    private readonly Placeholder?[] _first = new Placeholder?[Few];
    private readonly List<(T Subject, Placeholder Placeholder)> _given = [];
    private Dictionary<T, Placeholder>? _later;

    public ReadOnlySpan<(T Subject, Placeholder Placeholder)> Given => CollectionsMarshal.AsSpan(_given);

    /// <param name="subject">The name or value.</param>
    /// <param name="taken">Placeholders that are not to be given out, which the new one joins.</param>
    public Placeholder For(T subject, ISet<string>? taken)
    {
        foreach (var (known, placeholder) in Given[..Math.Min(_given.Count, Few)])
        {
            if (known.Equals(subject))
                return placeholder;
        }

        return _later?.GetValueOrDefault(subject) ?? Add(subject, taken);
    }

    public void Clear()
    {
        _given.Clear();
        _later = null;
    }

    private Placeholder Spell(int number) => new(string.Create(CultureInfo.InvariantCulture, $"{prefix}{number}"));

    private Placeholder Add(T subject, ISet<string>? taken)
    {
        var number = _given.Count;
        while (taken?.Add(Numbered(number).Text) == false)
            number++;

        var placeholder = Numbered(number);
        if (_given.Count >= Few)
            (_later ??= [])[subject] = placeholder;
        _given.Add((subject, placeholder));
        return placeholder;
    }

    private Placeholder Numbered(int number) => number < Few ? _first[number] ??= Spell(number) : Spell(number);
}
