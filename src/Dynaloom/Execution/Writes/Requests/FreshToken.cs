using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Dynaloom.Writes;

/// <summary>Makes transaction tokens that no other request has, without the system call that a new GUID takes.</summary>
internal static class FreshToken
{
    private static readonly long[] OfThisProcess = MemoryMarshal.Cast<Guid, long>([Guid.NewGuid()]).ToArray();

    private static long _made;

    /// <summary>Copies of one process, as Lambda's SnapStart makes, share its seed and its count. The two real clocks tell them apart.</summary>
    public static string Next()
    {
        ReadOnlySpan<long> parts = [OfThisProcess[0], OfThisProcess[1], Interlocked.Increment(ref _made), DateTime.UtcNow.Ticks, Stopwatch.GetTimestamp()];
        Span<byte> hash = stackalloc byte[16];
        XxHash128.Hash(MemoryMarshal.AsBytes(parts), hash);
        return new Guid(hash).ToString();
    }
}
