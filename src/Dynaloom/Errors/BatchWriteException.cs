namespace Dynaloom;

/// <summary>Some writes of a batch were not made. Of the first <see cref="Consumed"/> operations, all others were.</summary>
public sealed class BatchWriteException : DynamoException
{
    internal BatchWriteException(IReadOnlyList<FailedWrite> failures, long consumed)
        : base(
            $"{failures.Count} of {consumed} writes were not made; Failures lists them. Operation {failures[0].Index}: {failures[0].Error.Message}",
            failures[0].Error) =>
        (Failures, Consumed) = (failures, consumed);

    /// <summary>
    /// The writes that were not made, in order. One that failed with <see cref="OutcomeUnknownException"/> or
    /// <see cref="DynamoTransportException"/> may have been.
    /// </summary>
    public IReadOnlyList<FailedWrite> Failures { get; }

    /// <summary>How many operations were taken from the input. A stream is read no further once the service fails.</summary>
    public long Consumed { get; }
}
