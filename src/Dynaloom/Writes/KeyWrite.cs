using Dynaloom.Transport;

namespace Dynaloom.Writes;

/// <summary>A write that carries only a key: a delete for good, or a transaction's check.</summary>
internal sealed class KeyWrite(WriteSpec spec) : Write(spec)
{
    private bool Deletes => Spec.Mode is WriteMode.Delete or WriteMode.Purge;

    public override ValueTask PrepareAsync(CancellationToken cancellationToken)
    {
        ReadReason = Deletes && Model.Uniques.Length > 0 ? "the unique values that it holds must be freed" : null;
        return CheckKeyAsync(Deletes, cancellationToken);
    }

    protected override Requirement[] Requirements() => Spec.Mode switch
    {
        WriteMode.Check => [Live],
        WriteMode.CheckAbsent => [new(!Live.Holds, static write => write.AlreadyExists())],
        _ => [],
    };

    protected override ValueTask<WritePlan> PlanAsync(Condition required, CancellationToken cancellationToken)
    {
        if (!Deletes)
            return new(Guarded(RequestKind.ConditionCheck, required, Resend.Safe));

        var guard = ReadReason is null ? Condition.True : Conditions.Unchanged(Stored, UniqueInputs());
        var resend = ExpectedVersion is null ? Resend.Safe : Resend.Conditional;
        return new(Guarded(RequestKind.Delete, required & guard, resend) with { Markers = MarkersFor(null), Kind = WriteKinds.Delete });
    }
}
