namespace MusicStore;

/// <summary>Draws on standard error, and only on a terminal, so that the answers can be piped.</summary>
internal sealed class ProgressBar(int total) : IProgress<long>, IDisposable
{
    private const int Width = 40;

    public void Report(long done) => Draw($"\rLoading [{new string('#', (int)(Width * done / total)),-Width}] {done}/{total}");

    public void Dispose() => Draw("\r\e[K");

    private static void Draw(string text)
    {
        if (!Console.IsErrorRedirected)
            Console.Error.Write(text);
    }
}
