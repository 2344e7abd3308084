namespace Dynaloom.Cli.Common;

/// <summary>What a command tells the script that ran it. The table in docs/tool.md follows this one.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>The command could not finish: the service, the network or a file failed.</summary>
    Failure = 1,

    /// <summary>The command line, the model or the input as a whole is wrong. Running it again will not help.</summary>
    Usage = 2,

    /// <summary>The command ran to its end and found something: rejected rows, pending changes, items that disagree with the model.</summary>
    Findings = 3,

    /// <summary>The change would delete something without consent, or DynamoDB cannot make it.</summary>
    Refused = 4,

    /// <summary>Ctrl+C, by the shell's convention.</summary>
    Interrupted = 130,
}
