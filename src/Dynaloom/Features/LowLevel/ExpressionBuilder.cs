using System.Text.RegularExpressions;
using Dynaloom.Expressions;
using Dynaloom.LowLevel;
using Dynaloom.Updates;
using Dynaloom.Writes;

namespace Dynaloom;

/// <summary>
/// Renders the expressions of one request that you send yourself. Every name and value becomes a placeholder that the request does not
/// use yet. Each method takes the request's existing expression of that kind, if any, and gives the two merged.
/// </summary>
/// <remarks>It is not thread-safe. After an exception, start again with a new builder.</remarks>
/// <param name="takenPlaceholders">The <c>#names</c> and <c>:values</c> that the request already declares.</param>
public sealed partial class ExpressionBuilder(params IEnumerable<string> takenPlaceholders)
{
    private readonly ExpressionWriter _writer = new(takenPlaceholders.ToHashSet());

    /// <summary>What to add to the request's <c>ExpressionAttributeNames</c>. DynamoDB refuses an empty map.</summary>
    public IReadOnlyDictionary<string, string> Names => _writer.Names.ToArray().ToDictionary(entry => entry.Placeholder.Text, entry => entry.Name);

    /// <summary>What to add to the request's <c>ExpressionAttributeValues</c>. DynamoDB refuses an empty map.</summary>
    public DynamoItem Values => new(_writer.Values.ToArray().Select(entry => KeyValuePair.Create(entry.Placeholder.Text, entry.Value)));

    /// <summary>A <c>KeyConditionExpression</c>: equality on the partition key, and at most one test of the sort key.</summary>
    /// <exception cref="InvalidExpressionException">A query cannot make these tests.</exception>
    public string RenderKeyCondition(Condition condition, string? existing = null)
    {
        ArgumentNullException.ThrowIfNull(condition);
        var isAlone = string.IsNullOrWhiteSpace(existing);
        var added = _writer.Render(KeyConditions.Checked(condition, needsPartition: isAlone))!;
        return isAlone ? added : Both(existing!, added);
    }

    /// <summary>A <c>ConditionExpression</c>, or null where the condition always holds and the request needs none.</summary>
    public string? RenderCondition(Condition condition, string? existing = null)
    {
        ArgumentNullException.ThrowIfNull(condition);
        var added = _writer.Render(condition);
        return string.IsNullOrWhiteSpace(existing) ? added : added is null ? existing : Both(existing, added);
    }

    /// <summary>A <c>FilterExpression</c>, or null where the filter always holds and the request needs none.</summary>
    public string? RenderFilter(Condition filter, string? existing = null) => RenderCondition(filter, existing);

    /// <summary>An <c>UpdateExpression</c> on untyped attributes, or null where nothing changes. No model's rules apply.</summary>
    public string? RenderUpdate(Action<DocumentUpdate> change, string? existing = null)
    {
        ArgumentNullException.ThrowIfNull(change);
        return MergeClauses(existing, _writer.Render(UpdateRecorder.Record(DocumentField.Root.Slot, root => change(new DocumentUpdate(root)))));
    }

    /// <summary>
    /// The <c>UpdateExpression</c> of a set's <c>Update</c>, with the index keys, timestamp and version that follow from it, and the
    /// <c>ConditionExpression</c> under which it is right. Send both. Hooks and validators of your own do not run.
    /// </summary>
    /// <exception cref="ForbiddenPlanException">The update must read its item first, which no expression can do.</exception>
    public (string? Update, string Condition) RenderUpdate(WriteOperation update, string? existingUpdate = null, string? existingCondition = null)
    {
        ArgumentNullException.ThrowIfNull(update);
        if (update.Spec.Mode != WriteMode.Update)
            throw new ArgumentException($"'{update}' is not an Update, so it has no update expression that stands alone.", nameof(update));

        var request = WriteExplainer.PlanBlind(update.Spec).Request;
        return (MergeClauses(existingUpdate, _writer.Render(request.Actions)), RenderCondition(request.Condition, existingCondition)!);
    }

    /// <summary>A <c>ProjectionExpression</c>. A field that another of them covers is left out.</summary>
    public string RenderProjection(IEnumerable<Field> fields, string? existing = null)
    {
        ArgumentNullException.ThrowIfNull(fields);
        var added = _writer.Render(fields.Select(field => field.Slot.Path));
        return added.Length == 0 ? throw new InvalidExpressionException("A projection needs at least one field.")
            : string.IsNullOrWhiteSpace(existing) ? added
            : $"{existing}, {added}";
    }

    /// <summary>DynamoDB takes each of SET, REMOVE, ADD and DELETE once.</summary>
    private static string? MergeClauses(string? existing, string? added)
    {
        if (string.IsNullOrWhiteSpace(existing))
            return added;

        var pieces = ClauseKeyword().Split($"{existing} {added}");
        if (!string.IsNullOrWhiteSpace(pieces[0]))
            throw new InvalidExpressionException("The existing update expression must begin with SET, REMOVE, ADD or DELETE.");

        return string.Join(' ', pieces.Skip(1).Chunk(2).GroupBy(
            clause => clause[0].ToUpperInvariant(), clause => clause[1].Trim(), (verb, actions) => $"{verb} {string.Join(", ", actions)}"));
    }

    [GeneratedRegex(@"(?<![\w#:.])(SET|REMOVE|ADD|DELETE)\b(?!\s*(?:[=,.\[)+-]|$))", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ClauseKeyword();

    private static RawCondition Verbatim(string text) => new(new RawTerm([text]), null);

    private string Both(string first, string second) => _writer.Render(Verbatim(first) & Verbatim(second))!;
}
