using Dynaloom.CompilerServices;

namespace Dynaloom.Expressions;

/// <summary>The clauses of an update expression, in the order in which they are written.</summary>
internal enum UpdateVerb
{
    Set,
    Remove,
    Add,
    Delete,
}

/// <summary>One change to one path. <see cref="Slot"/> is the model's view of the path, where the user named it.</summary>
internal sealed record UpdateAction(UpdateVerb Verb, AttributePath Path, Term? Value = null, FieldSlot? Slot = null)
{
    /// <summary>Whether the path's new value is known without the item: a constant, or nothing.</summary>
    public bool IsConstant => Verb == UpdateVerb.Set ? Value is ValueTerm : Verb == UpdateVerb.Remove && Path.Name is not null;

    public DynamoValue? Constant => (Value as ValueTerm)?.Value;

    /// <summary>Whether applying it twice equals applying it once.</summary>
    public bool IsRepeatable =>
        IsConstant || Verb is UpdateVerb.Add or UpdateVerb.Delete || (Value is IfMissingTerm { Fallback: ValueTerm } term && term.Path == Path);

    public static UpdateAction SetOrRemove(AttributePath path, DynamoValue? value, FieldSlot? slot = null) =>
        value is null ? new(UpdateVerb.Remove, path, null, slot) : new(UpdateVerb.Set, path, value, slot);
}
