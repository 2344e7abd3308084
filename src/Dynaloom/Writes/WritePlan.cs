using Dynaloom.Rules;
using Dynaloom.Transport;

namespace Dynaloom.Writes;

/// <summary>One attempt at a write, with every rule of the model worked in.</summary>
/// <param name="Request">The action on the item itself.</param>
/// <param name="OwnCondition">The library's part of the request's condition: all of it but the user's.</param>
/// <param name="Resend">What may happen to it after a failure that leaves its outcome open.</param>
internal sealed record WritePlan(WriteRequest Request, Condition OwnCondition, Resend Resend)
{
    public IReadOnlyList<MarkerChange> Markers { get; init; } = [];

    /// <summary>The entity as it will be stored, where that is known without a reply.</summary>
    public object? Result { get; init; }

    /// <summary>What hooks are told that it is.</summary>
    public WriteKinds Kind { get; init; }

    /// <summary>Whether there is nothing to do, as for deleting what is already deleted. In a transaction it still checks that.</summary>
    public bool ChangesNothing { get; init; }

    public bool NeedsTransaction => Markers.Count > 0 || Request.Kind == RequestKind.ConditionCheck;
}

/// <summary>Something that must hold of the item, with the error for when it does not.</summary>
internal readonly record struct Requirement(Condition Holds, Func<Write, DynamoException> Error);
