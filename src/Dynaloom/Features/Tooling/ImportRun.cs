using System.Collections.Concurrent;
using Dynaloom.Batches;
using Dynaloom.Transport;

namespace Dynaloom.Tooling;

/// <summary>One call's options and failures.</summary>
internal sealed class ImportRun(ImportOptions options, BulkWork bulk)
{
    private readonly HashSet<string> _keys = [];
    private readonly HashSet<string> _uniqueValues = [];

    public ImportOptions Options => options;

    public BulkWork Bulk => bulk;

    public ConcurrentQueue<ImportFailure> Failures { get; } = new();

    /// <summary>Whether an error is one item's. Any other, such as the service's being down, ends the import.</summary>
    public static bool IsOfOneItem(Exception error) => error is ItemException
        or DynamoServiceException { Code: "ValidationException" or "ValidationError" or "ItemCollectionSizeLimitExceededException" }
        or not (DynamoException or OperationCanceledException);

    public bool Admit(int index, DynamoItem key, string[] uniqueValues)
    {
        var text = key.ToString();
        if (options.Admit?.Invoke(index, [text, .. uniqueValues]) == false)
            return false;
        if (_keys.Contains(text))
            return Refuse($"An earlier item has the key {text} too.");
        if (_uniqueValues.Overlaps(uniqueValues))
            return Refuse("An earlier item has one of its values that must be unique.");

        _keys.Add(text);
        _uniqueValues.UnionWith(uniqueValues);
        return true;

        bool Refuse(string message)
        {
            Invalid(index, "", message);
            return false;
        }
    }

    public void Invalid(int index, string path, string message) => Failures.Enqueue(new ImportFailure(index, ImportProblem.Invalid, path, message));

    public void Exists(int index, DynamoItem key) =>
        Failures.Enqueue(new ImportFailure(index, ImportProblem.Exists, "", $"An item with the key {key} already exists."));

    public void Fail(BatchEntry entry, Exception error)
    {
        if (error is ItemAlreadyExistsException)
            Exists((int)entry.Index, entry.Run.Intent.Model.Layout.ToItem(entry.Item.Key));
        else
            Fail((int)entry.Index, error);
    }

    public void Fail(int index, Exception error)
    {
        var (path, message) = error switch
        {
            EntityValidationException { Errors: [var first, ..] errors } => (first.Path, string.Join(" ", errors.Select(broken => broken.Message))),
            InvalidItemException invalid => (invalid.Path, After(invalid.Path)),
            UnreadableItemException unreadable => (unreadable.Path, After(unreadable.Path)),
            UniqueViolationException unique => (unique.Properties[0], error.Message),
            _ => ("", error.Message),
        };
        Invalid(index, path, message);

        // The path is reported apart, and an item that is only being built has no key to name.
        string After(string path) => error.Message.Split($"'{path}'. ", 2)[^1];
    }
}
