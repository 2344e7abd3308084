using System.ComponentModel;
using System.Runtime.CompilerServices;
using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Mapping;

namespace Dynaloom;

/// <summary>A set in an update. Assign a collection expression or a <see cref="HashSet{T}"/> to replace it.</summary>
[CollectionBuilder(typeof(Members), nameof(Members.CreateSet))]
public sealed class SetUpdate<T> : ObjectUpdate
{
    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SetUpdate(UpdateSlot slot)
        : base(slot)
    {
    }

    internal SetUpdate(IEnumerable<T>? members)
        : base(Contents(members))
    {
    }

    /// <summary>Converts the set's new members.</summary>
    public static implicit operator SetUpdate<T>(HashSet<T>? members) => new(members);

    /// <summary>Adds members. An absent set counts as empty.</summary>
    public void Add(params IEnumerable<T> members) => Change(UpdateVerb.Add, members);

    /// <summary>Removes members.</summary>
    public void Remove(params IEnumerable<T> members) => Change(UpdateVerb.Delete, members);

    /// <summary>Removes every member.</summary>
    public void Clear() => Place.Assign(Contents(Array.Empty<T>()));

    /// <summary>Gives collection expressions their element type. An update cannot read the set.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerator<T> GetEnumerator() =>
        throw new InvalidExpressionException($"An update cannot read '{Place.Field.Path}'. Use Add and Remove, or ModifyAsync.");

    private void Change(UpdateVerb verb, IEnumerable<T> members)
    {
        if (members.SelectMany(member => FormsOf(member, verb)).ToArray() is [_, ..] stored)
            Place.Record(verb, DynamoValue.Set(stored));
    }

    /// <summary>A member that is removed may be stored under an alias.</summary>
    private IEnumerable<DynamoValue> FormsOf(T member, UpdateVerb verb)
    {
        var current = Place.Field.EncodeElement(member);
        var former = verb == UpdateVerb.Delete ? (Place.Field.Codec.Core as IContainerCodec)?.Element.FormerForms(member!) : null;
        return [current, .. former?.Where(form => form.Type == current.Type) ?? []];
    }
}
