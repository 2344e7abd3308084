namespace Dynaloom.Cli.Common;

/// <summary>A temporary file that only this user can read, and that is gone once it is closed or the process ends.</summary>
internal static class ScratchFile
{
    public static FileStream Create()
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 1 << 16);
        File.Delete(path);
        return file;
    }
}
