namespace Dynaloom;

/// <summary>Some writes of a batch were not made, or its input failed. Of the first <see cref="Consumed"/> operations, all others were made.</summary>
public sealed class BatchWriteException : DynamoException
{
    /// <summary>Creates the error from one or more failures, as a test double does.</summary>
    public BatchWriteException(IReadOnlyList<FailedWrite> failures, long consumed, bool stoppedEarly = false)
        : base(Describe(failures, consumed, stoppedEarly), failures[0].Error) => (Failures, Consumed, StoppedEarly) = (failures, consumed, stoppedEarly);

    internal BatchWriteException(IReadOnlyList<FailedWrite> failures, long consumed, DynamoException inputError)
        : base($"The batch's input failed after {consumed} writes, which were made but for {failures.Count} in Failures: {inputError.Message}", inputError) =>
        (Failures, Consumed, StoppedEarly) = (failures, consumed, true);

    /// <summary>The writes that were not made, in order. One that failed with <see cref="OutcomeUnknownException"/> may have been.</summary>
    public IReadOnlyList<FailedWrite> Failures { get; }

    /// <summary>How many operations were taken from the input. A stream is read no further once the service fails.</summary>
    public long Consumed { get; }

    /// <summary>Whether a stream or a query was not read to its end. What follows the first <see cref="Consumed"/> is then neither made nor listed.</summary>
    public bool StoppedEarly { get; }

    /// <summary>The first error of an after-write hook, whose write was made. It is what the batch throws where no write has failed.</summary>
    public Exception? AfterWriteError { get; init; }

    private static string Describe(IReadOnlyList<FailedWrite> failures, long consumed, bool stoppedEarly)
    {
        var first = FailedWrite.FirstOf(failures);
        var unknown = failures.Count(failure => failure.Error is OutcomeUnknownException);
        var verdict = unknown == 0 ? "were not made" : $"failed, and {unknown} of those may have been made all the same";
        var rest = stoppedEarly ? " The batch then stopped, and any further input was not written." : "";
        return $"{failures.Count} of {consumed} writes {verdict}; Failures lists them.{rest} Operation {first.Index}: {first.Error.Message}";
    }
}

/// <summary>A batch or a bulk write was cancelled. Of the first <see cref="Consumed"/> operations, all but its <see cref="Failures"/> were made.</summary>
public sealed class BatchCanceledException : OperationCanceledException
{
    /// <summary>Creates the error, as a test double does.</summary>
    public BatchCanceledException(IReadOnlyList<FailedWrite> failures, long consumed, long written, CancellationToken cancellationToken)
        : base($"The batch was cancelled after {written} writes were made. Failures lists {failures.Count} that it had taken and not made.",
            cancellationToken) =>
        (Failures, Consumed, Written) = (failures, consumed, written);

    /// <inheritdoc cref="BatchWriteException.Failures"/>
    public IReadOnlyList<FailedWrite> Failures { get; }

    /// <summary>How many operations were taken from the input.</summary>
    public long Consumed { get; }

    /// <summary>How many writes are known to be made.</summary>
    public long Written { get; }
}
