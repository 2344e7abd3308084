namespace Dynaloom.Embedded;

/// <summary>Why a database file cannot be used.</summary>
public enum StorageProblem
{
    /// <summary>The file cannot be opened, read or written: a missing folder, permissions, or a failing disk.</summary>
    Inaccessible,

    /// <summary>Another process, or another engine in this one, has the file open.</summary>
    Locked,

    /// <summary>The disk is full, or <see cref="EmbeddedOptions.MaxDatabaseBytes"/> is reached.</summary>
    Full,

    /// <summary>The file is a Dynaloom database, but cut short or altered.</summary>
    Damaged,

    /// <summary>The file is something other than a Dynaloom database.</summary>
    NotADatabase,

    /// <summary>A later release wrote the file, in a format that this one does not know.</summary>
    NewerFormat,
}

/// <summary>A database file cannot be opened. The file is left as it was.</summary>
/// <remarks>Once the engine runs, the same problems reach a client as a service error whose code is this type's name.</remarks>
public sealed class EmbeddedStorageException : DynamoException
{
    internal EmbeddedStorageException(StorageProblem problem, string message, Exception? innerException = null)
        : base(message, innerException) => Problem = problem;

    /// <summary>What is wrong.</summary>
    public StorageProblem Problem { get; }
}
