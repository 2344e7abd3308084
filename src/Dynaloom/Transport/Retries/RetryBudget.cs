namespace Dynaloom.Transport;

/// <summary>Stops a connection from multiplying the load on a service that is failing: retries spend what successes earn.</summary>
internal sealed class RetryBudget
{
    private const int Capacity = 2500;
    private const int RetryCost = 5;

    private int _tokens = Capacity;

    public bool TrySpend()
    {
        if (Interlocked.Add(ref _tokens, -RetryCost) >= 0)
            return true;

        Interlocked.Add(ref _tokens, RetryCost);
        return false;
    }

    /// <summary>A retry that worked pays for itself. Racing callers may overfill the budget by a few tokens, which does no harm.</summary>
    public void Earn(bool afterRetry)
    {
        if (Volatile.Read(ref _tokens) < Capacity)
            Interlocked.Add(ref _tokens, afterRetry ? RetryCost : 1);
    }
}
