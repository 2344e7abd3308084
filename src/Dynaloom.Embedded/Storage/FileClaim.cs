using System.Buffers.Binary;

namespace Dynaloom.Embedded;

/// <summary>
/// Keeps a database file to one engine, through a lock file beside it. SQLite's own lock is not enough: on Unix, a process
/// loses it as soon as any of its code opens and closes the file, say to copy it.
/// </summary>
internal sealed class FileClaim : IDisposable
{
    private readonly FileStream _lock;

    public FileClaim(string path)
    {
        Path = path;
        _lock = Attempt(() =>
        {
            string target = new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path;
            return new FileStream(target + ".dynaloom-lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        });
    }

    public string Path { get; }

    /// <summary>
    /// The application id and format version in the file's header; null for a file that is missing or empty.
    /// They are read without SQLite, which would first replay the journal of another program's database.
    /// </summary>
    public (int ApplicationId, int Version)? ReadHeader() => Attempt<(int, int)?>(() =>
    {
        if (!System.IO.Path.Exists(Path)) return null;
        using var file = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        Span<byte> header = stackalloc byte[100];
        if (file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == 0) return null;
        return header.StartsWith("SQLite format 3\0"u8)
            ? (BinaryPrimitives.ReadInt32BigEndian(header[68..]), BinaryPrimitives.ReadInt32BigEndian(header[60..]))
            : (0, 0);
    });

    public void Dispose() => _lock.Dispose();

    private T Attempt<T>(Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            StorageProblem problem = (uint)error.HResult switch
            {
                11 or 35 or 0x80070020 or 0x80070021 => StorageProblem.Locked, // EWOULDBLOCK on Linux and macOS; Windows' sharing and lock violations
                28 or 0x80070070 => StorageProblem.Full,
                _ => StorageProblem.Inaccessible,
            };
            throw StorageErrors.Explain(problem, Path, error);
        }
    }
}
