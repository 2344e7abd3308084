using Dynaloom.Expressions;
using Dynaloom.Keys;

namespace Dynaloom.Writes;

internal enum WriteMode
{
    Create,
    Put,
    Replace,
    Update,
    Upsert,
    Modify,
    Restore,
    Delete,
    Purge,
    Check,
    CheckAbsent,
}

/// <summary>A write as the user asked for it. A put has no <see cref="Key"/> yet: generated values may be part of it.</summary>
internal sealed record WriteSpec(EntityContext Context, WriteMode Mode, LocatedKey Key, OperationOptions Options)
{
    public object? Entity { get; init; }

    public UpdateAction[] Actions { get; init; } = [];

    public Func<object, object?>? Change { get; init; }

    public Condition Condition { get; init; } = Condition.True;

    public DynamoValue? ExpectedVersion { get; init; }

    public bool ReturnsOld { get; init; }

    /// <summary>For an import: timestamps and a version that the entity comes with are kept.</summary>
    public bool KeepsStamps { get; init; }

    public WriteSpec Expecting(long version) => Context.Model.Version is null
        ? throw new InvalidOperationException($"{Context.Model.Name} has no [Version] property to check.")
        : this with { ExpectedVersion = version };

    public Write Begin(bool isDryRun = false) => Mode switch
    {
        <= WriteMode.Replace => new PutWrite(this) { IsDryRun = isDryRun },
        <= WriteMode.Restore => new UpdateWrite(this) { IsDryRun = isDryRun },
        WriteMode.Delete when Context.Model.DeletedAt is not null => new UpdateWrite(this) { IsDryRun = isDryRun },
        _ => new KeyWrite(this) { IsDryRun = isDryRun },
    };
}
