using System.Collections.Concurrent;
using System.Reflection;
using System.Text;
using Dynaloom.Testing;
using Xunit.v3;

[assembly: UnreportableFailureGuard]
[assembly: AssemblyFixture(typeof(UnreportableFailureGuardAttribute))]

namespace Dynaloom.Testing;

/// <summary>
/// Under <c>dotnet test</c>, xUnit drops a failure whose message has a control character or half a surrogate pair, and the run passes.
/// This gathers those, and fails the run at its end. <c>-v normal</c> shows them.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class UnreportableFailureGuardAttribute : BeforeAfterTestAttribute, IDisposable
{
    private static readonly ConcurrentQueue<string> Failures = new();

    public override void After(MethodInfo methodUnderTest, IXunitTest test)
    {
        var message = string.Concat(TestContext.Current.TestState?.ExceptionMessages ?? []);
        if (Printable(message) != message)
            Failures.Enqueue(Printable($"{test.TestDisplayName}: {message}"));
    }

    public void Dispose() => Assert.True(Failures.IsEmpty, string.Join('\n', Failures));

    private static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune => IsPrintable(rune) ? rune : Rune.ReplacementChar));

    private static bool IsPrintable(Rune rune) => !Rune.IsControl(rune) || rune.Value is '\n' or '\r' or '\t';
}
