using System.Diagnostics;
using System.Text;
using Dynaloom.Reads;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

/// <summary>Shows what writes would send, by planning them as a dry run.</summary>
internal static class WriteExplainer
{
    public static OperationPlan Explain(WriteSpec[] specs, bool asTransaction, string? token)
    {
        var writes = Array.ConvertAll(specs, spec => spec.Begin(isDryRun: true));
        var requests = new List<PlannedRequest>();
        foreach (var write in writes)
        {
            Complete(write.PrepareAsync(CancellationToken.None));
            write.RefuseForbiddenRead();
            requests.AddRange(
                from property in write.Model.Filled
                where property.Generated >= GeneratedValue.Sequence && write.Spec.Mode <= WriteMode.Replace && property.IsUnset(write.Spec.Entity!)
                select new PlannedRequest("UpdateItem", $"takes the next {property.Name}, shown below as 1", null));
            if (write.ReadReason is not null)
            {
                var get = new GetSpec(write.Context, write.Key, write.Spec.Options).AsConsistent();
                requests.Add(new PlannedRequest("GetItem", $"reads {write.Model.Name} {write.Key}, because {write.ReadReason}", get.ToJson()));
            }
        }

        if (writes.Length > 0)
            requests.Add(Main(writes, asTransaction || specs[0].Options.Idempotent == true, token));
        return new OperationPlan(requests);
    }

    /// <summary>The one request of a write that needs no read, for the caller to send.</summary>
    public static WritePlan PlanBlind(WriteSpec spec)
    {
        var write = spec.Begin(isDryRun: true);
        Complete(write.PrepareAsync(CancellationToken.None));
        if (write.ReadReason is not null)
            throw write.MustRead("Supply those values, or run it with ExecuteAsync.");

        Complete(write.PlanAsync(CancellationToken.None));
        return write.Plan;
    }

    private static PlannedRequest Main(Write[] writes, bool asTransaction, string? token)
    {
        var purpose = string.Join(", ", writes.Select(write => $"{write.Spec.Mode} {write.Model.Name} {write.Key}"));
        if (Array.Exists(writes, write => write.ReadReason is not null))
        {
            var alone = writes[0] switch { PutWrite => "PutItem", UpdateWrite => "UpdateItem", _ => "DeleteItem" };
            var action = asTransaction || writes[0].MayChangeMarkers ? TransactionRequest.Action : alone;
            return new PlannedRequest(action, purpose + ", on condition that what was read is unchanged", null);
        }

        foreach (var write in writes)
            Complete(write.PlanAsync(CancellationToken.None));

        using var writer = new WireWriter();
        var plan = writes[0].Plan;
        asTransaction |= plan.NeedsTransaction;
        if (asTransaction)
            new TransactionRequest(writes).Write(writer, token);
        else
            plan.Request.WriteAlone(writer, plan.Kind == WriteKinds.Update ? "ALL_NEW" : null);
        return new PlannedRequest(asTransaction ? TransactionRequest.Action : plan.Request.Action, purpose, Encoding.UTF8.GetString(writer.Written.Span));
    }

    private static void Complete(ValueTask step)
    {
        Debug.Assert(step.IsCompleted, "A dry run awaits nothing.");
        step.AsTask().GetAwaiter().GetResult();
    }
}
