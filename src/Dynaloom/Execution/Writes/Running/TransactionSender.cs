using System.IO.Hashing;
using System.Text;
using Dynaloom.Expressions;
using Dynaloom.Keys;
using Dynaloom.OwnItems;
using Dynaloom.Schema;
using Dynaloom.Transport;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>What a caller has asked of a transaction beside its writes.</summary>
/// <param name="Token">The caller's own idempotency token.</param>
/// <param name="Once">The key of a receipt, which supersedes a token.</param>
internal sealed record TransactionTerms(string? Token, OnceKey? Once)
{
    public static TransactionTerms None { get; } = new(null, null);
}

/// <summary>Sends writes as a transaction. Its token lets it be resent, and can be spent to make sure that an unanswered attempt never lands.</summary>
/// <param name="first">The first write, whose connection and options the transaction takes.</param>
/// <param name="isSingleWrite">Whether telemetry should count it for that write's entity.</param>
internal readonly struct TransactionSender(WriteSpec first, bool isSingleWrite)
{
    /// <summary>Gives null where the transaction was applied, and otherwise how it was turned down.</summary>
    /// <exception cref="OutcomeUnknownException">An attempt went unanswered, and may have landed or may yet.</exception>
    public async Task<Rejection?> SendAsync(TransactionRequest request, string? callersToken, CancellationToken cancellationToken)
    {
        var token = callersToken ?? FreshToken.Next();
        using var writer = new WireWriter();
        request.Write(writer, token);
        var call = Call(writer, Resend.UnderToken, request.Entries[0].Request.Key.Partition) with { Tables = request.Tables };
        try
        {
            await SendAsync(call, cancellationToken).ConfigureAwait(false);
            return null;
        }
        catch (DynamoServiceException error) when (RejectionOf(request, error) is { } rejection)
        {
            return rejection;
        }
        catch (DynamoServiceException error) when (error.Code == WriteFailures.TokenMismatch)
        {
            throw TokenWasUsed(error);
        }
        catch (OutcomeUnknownException doubt) when (callersToken is null && RejectionOf(request, doubt.LaterRefusal) is { } rejection)
        {
            // The caller's own token is not ours to spend, and running it again settles the matter.
            return await HasLandedAsync(call, token, doubt, cancellationToken).ConfigureAwait(false) ? null : rejection;
        }
    }

    /// <summary>Throws where an earlier run under the caller's token was applied, which may be just why this one was turned down.</summary>
    public async Task RequireUnusedAsync(string token, CancellationToken cancellationToken)
    {
        try
        {
            await SendCheckAsync(holds: false, token, subject: token, cancellationToken).ConfigureAwait(false);
        }
        catch (DynamoServiceException error) when (error.Code == WriteFailures.TokenMismatch)
        {
            throw TokenWasUsed(error);
        }
        catch (DynamoServiceException error)
            when (WriteFailures.IsCancellation(error) && WriteFailures.ReasonsOf(error).Exists(reason => reason.IsPassing))
        {
            throw new DynamoServiceException($"Whether the token was used could not be checked. {error.Message}", error.Code, error.StatusCode, error.Body)
            {
                IsThrottling = true,
            };
        }
        catch (DynamoServiceException error) when (!error.IsThrottling)
        {
            // Its condition failed, as it must under an unused token, or this caller may not make checks.
        }
    }

    /// <summary>Finds out, with a token of its own and without writing, whether a cancelled transaction's token stays taken.</summary>
    public async Task<bool> KeepsCancelledTokensAsync(CancellationToken cancellationToken)
    {
        var (connection, token) = (first.Context.Connection, FreshToken.Next());
        foreach (var subject in (string[])["first", "second"])
        {
            if (connection.KeepsCancelledTokens)
                break;

            try
            {
                await SendCheckAsync(holds: false, token, subject + token, cancellationToken).ConfigureAwait(false);
            }
            catch (DynamoException error)
            {
                connection.KeepsCancelledTokens |= error is DynamoServiceException { Code: WriteFailures.TokenMismatch };
            }
        }

        return connection.KeepsCancelledTokens;
    }

    private static Rejection? RejectionOf(TransactionRequest request, DynamoServiceException? error)
    {
        if (!WriteFailures.IsCancellation(error))
            return null;

        var reasons = WriteFailures.ReasonsOf(error);
        var isWhole = reasons.Count == request.Entries.Count && reasons.Exists(reason => reason.Code is not null);
        return isWhole ? new Rejection(error, request.Entries, reasons) : null;
    }

    private static DynamoServiceException TokenWasUsed(DynamoServiceException error)
    {
        const string Message = "The token was used in the last ten minutes by a run whose request differed, and that run may have been applied. "
            + "This run applied nothing. Use Once to repeat a write safely.";
        return new($"{Message} {error.Message}", error.Code, error.StatusCode, error.Body) { RequestId = error.RequestId };
    }

    /// <summary>
    /// A resend was cancelled, while an earlier attempt may still be on its way. Spending the token on another request shuts that one out.
    /// If the token is spent already, the earlier attempt may have landed meanwhile, and then the service answers a resend with success.
    /// </summary>
    private async Task<bool> HasLandedAsync(WireCall original, string token, OutcomeUnknownException doubt, CancellationToken cancellationToken)
    {
        try
        {
            if (await TrySpendAsync(token, cancellationToken).ConfigureAwait(false))
                return false;

            await SendAsync(original, cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            throw doubt.AsCancellation(cancellationToken);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw doubt;
        }
    }

    private async Task<bool> TrySpendAsync(string token, CancellationToken cancellationToken)
    {
        try
        {
            await SendCheckAsync(holds: true, token, subject: token, cancellationToken).ConfigureAwait(false);
            return true;
        }
        catch (DynamoServiceException error) when (error.Code == WriteFailures.TokenMismatch)
        {
            return false;
        }
    }

    /// <summary>
    /// A transaction that writes nothing. It checks a made-up key, so that it gets in no other transaction's way. The key follows
    /// from <paramref name="subject"/>, so that a second check of one token is the same request as the first.
    /// </summary>
    private async Task SendCheckAsync(bool holds, string token, string subject, CancellationToken cancellationToken)
    {
        var seed = XxHash128.Hash(Encoding.UTF8.GetBytes(subject));
        var key = new DynamoItem(first.Context.Model.Primary.Attributes.Select(part => KeyValuePair.Create(part.Name, MadeUp(part, seed))));
        var anyPath = new AttributePath("_");
        var condition = holds ? Condition.Exists(anyPath) | Condition.NotExists(anyPath) : Condition.False;
        using var writer = new WireWriter();
        TransactionRequest.Write(writer, [new WriteRequest(RequestKind.ConditionCheck, first.Context.TableName) { Raw = key, Condition = condition }], token);
        await SendAsync(Call(writer, Resend.Safe, partition: null), cancellationToken).ConfigureAwait(false);
    }

    private static DynamoValue MadeUp(KeyAttribute attribute, byte[] seed) => attribute.Definition.Type switch
    {
        KeyAttributeType.Number => BitConverter.ToInt64(seed),
        KeyAttributeType.Binary => seed,
        _ => $"$token#{new Guid(seed)}",
    };

    private WireCall Call(WireWriter body, Resend resend, DynamoValue? partition) => isSingleWrite
        ? first.Context.Call(TransactionRequest.Action, body.Written, first.Options, partition, resend)
        : new WireCall(TransactionRequest.Action, body.Written, resend) { Timeout = first.Options.Timeout, Tables = first.Context.TableName };

    private async Task SendAsync(WireCall call, CancellationToken cancellationToken)
    {
        using var reply = await first.Context.Connection.SendAsync(call, cancellationToken).ConfigureAwait(false);
        try
        {
            Replies.Check(reply.Body.Span);
        }
        catch (MalformedReplyException error)
        {
            throw OutcomeUnknownException.AfterUnreadableReply(error);
        }
    }
}
