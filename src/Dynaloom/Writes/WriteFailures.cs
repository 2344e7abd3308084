using Dynaloom.Expressions;
using Dynaloom.Transport;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>Reads why the service refused a write, and decides whether that is final or a race to try again.</summary>
internal static class WriteFailures
{
    public const string ConditionFailed = "ConditionalCheckFailedException";
    public const string Cancelled = "TransactionCanceledException";
    public const string Conflict = "TransactionConflictException";

    // An item can change and change back between a failure and the next look at it, but not time after time.
    private const int MostUnexplainedFailures = 5;

    private static readonly NameTable Reasons = new(["CancellationReasons"]);
    private static readonly NameTable ReasonMembers = new(["Code", "Message", "Item"]);

    /// <summary>Informs a write whose condition failed, and gives its error, or null where it should be planned again.</summary>
    public static async Task<DynamoException?> ExplainAsync(Write write, DynamoItem? returned, int attempt, CancellationToken cancellationToken)
    {
        var plan = write.Plan;
        var hasUserCondition = plan.Request.Condition != plan.OwnCondition;
        var plannedOn = write.Stored;
        write.Inform(returned);

        // With no item in the reply, either there is none or the server does not return it. A write that must not read takes it as the former.
        if (returned is null && (write.Spec.Options.AllowExtraReads != false || (!hasUserCondition && plan.OwnCondition.Matches(null))))
            await write.ReadAsync(cancellationToken).ConfigureAwait(false);

        // An item that was read afterwards may not be the one that failed. Verify judges that one, or else it gets one more attempt.
        var isCertain = returned is not null || (!write.Spec.Condition.CanEvaluate() && (write.Stored is null || attempt > 0));
        if (hasUserCondition && isCertain && plan.OwnCondition.Matches(write.Stored))
            return write.ConditionFailed();

        try
        {
            write.Verify();
            var isUnexplained = plannedOn is not null && write.Stored?.HasSameAttributes(plannedOn) == true;
            write.UnexplainedFailures = isUnexplained ? write.UnexplainedFailures + 1 : 0;
            return write.UnexplainedFailures < MostUnexplainedFailures ? null : new DynamoException(
                $"{write.Model.Name} {write.Key}: the server keeps refusing a condition that holds for the item. Some emulators cannot compare lists or maps; "
                + "a [Version] property avoids that comparison.");
        }
        catch (ItemException error)
        {
            return error;
        }
    }

    /// <summary>Pauses stop growing at 400 ms: writers on one item wait for each other, not for capacity.</summary>
    public static Task PauseAsync(int attempt, DynamoConnection connection, CancellationToken cancellationToken) =>
        Backoff.DelayAsync(Math.Min(attempt - 1, 4), connection.TimeProvider, cancellationToken);

    /// <summary>Whether a cancellation's reason passes by itself.</summary>
    public static bool IsPassing(string? code) =>
        code is "TransactionConflict" or "ThrottlingError" or "ProvisionedThroughputExceeded" or "RequestLimitExceeded";

    public static List<(string? Code, string? Message, DynamoItem? Item)> ReasonsOf(DynamoServiceException error) =>
        Replies.Member(error.Body.Span, Reasons, 0, static (ref reader, _) =>
        {
            var reasons = new List<(string?, string?, DynamoItem?)>();
            for (var more = reader.BeginArray(); more; more = reader.NextElement())
            {
                (string? code, string? message, DynamoItem? item) = (null, null, null);
                for (var member = reader.BeginObject(); member; member = reader.NextMember())
                {
                    var name = reader.ReadName(ReasonMembers);
                    if (reader.TryReadJsonNull())
                        continue;
                    if (name == 0)
                        code = reader.ReadString();
                    else if (name == 1)
                        message = reader.ReadString();
                    else if (name == 2)
                        item = ValueWire.ReadItem(ref reader) is { Count: > 0 } found ? found : null;
                    else
                        reader.Skip();
                }

                reasons.Add((code == "None" ? null : code, message, item));
            }

            return reasons;
        }) ?? [];
}
