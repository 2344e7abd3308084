namespace Dynaloom.Tooling;

/// <summary>How an <see cref="ItemTransfer"/> imports.</summary>
public sealed record ImportOptions
{
    /// <summary>Whether an item replaces a stored one with its key. If not, it fails with <see cref="ImportProblem.Exists"/>.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether attributes that an entity does not declare are dropped. If not, an item that has one is refused.</summary>
    public bool DropUndeclared { get; init; }

    /// <summary>Whether to check only. Validators run and the table is read, but no hook runs and nothing is written.</summary>
    public bool DryRun { get; init; }

    /// <summary>
    /// A promise that nobody else writes to the table meanwhile. Items are then looked up and written in batches, in place of
    /// one conditional write each. An entity's write hooks count as another writer.
    /// </summary>
    public bool Exclusive { get; init; }

    /// <summary>The number of requests under way at once, and where progress goes.</summary>
    public BatchOptions Batch { get; init; } = BatchOptions.Default;

    /// <summary>
    /// Is given, in order, each valid item's position and what only one item can have: its key first, then its unique values, as
    /// text. It returns false to leave the item out, which is how a caller finds repeats across calls.
    /// </summary>
    public Func<int, IReadOnlyList<string>, bool>? Admit { get; init; }
}

/// <summary>Why an item was not imported.</summary>
public enum ImportProblem
{
    /// <summary>It breaks a rule of the model or of DynamoDB.</summary>
    Invalid,

    /// <summary>The table has an item with its key.</summary>
    Exists,
}

/// <summary>An item that was not imported.</summary>
/// <param name="Index">Its position among those given.</param>
/// <param name="Problem">The kind of reason.</param>
/// <param name="Path">The property or attribute at fault; empty for the whole item.</param>
/// <param name="Message">What is wrong.</param>
public sealed record ImportFailure(int Index, ImportProblem Problem, string Path, string Message);
