namespace Dynaloom.Generator.Tests.Harness;

/// <summary>One case of a file under Cases: a line <c>=== ID name | words of the message</c>, then code.</summary>
internal sealed record Case(string Id, string Name, string Message, string Code)
{
    public static IReadOnlyList<Case> ReadAll(params string[] files) =>
    [
        .. from file in files
           from text in ("\n" + Build.Resource(file)).Split("\n=== ").Skip(1)
           let lines = text.Split('\n', 2)
           let header = lines[0].Split(" | ")
           let words = header[0].Split(' ')
           select new Case(words[0], words[1], header.ElementAtOrDefault(1) ?? "", lines[1]),
    ];
}
