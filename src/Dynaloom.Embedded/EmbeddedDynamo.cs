namespace Dynaloom.Embedded;

/// <summary>Starts DynamoDB's protocol in this process, on SQLite.</summary>
public static class EmbeddedDynamo
{
    /// <summary>Starts an empty engine that shares nothing with any other. Its data ends with it.</summary>
    /// <param name="options">The settings.</param>
    public static EmbeddedConnection InMemory(EmbeddedOptions? options = null) => Start(null, options);

    /// <summary>Starts an engine on a database file, which it creates if need be and keeps to itself until it is disposed.</summary>
    /// <param name="path">The file. Its folder must exist.</param>
    /// <param name="options">The settings.</param>
    /// <exception cref="EmbeddedStorageException">The file is locked, damaged, of another kind or from a later release. It is left as it was.</exception>
    public static EmbeddedConnection Open(string path, EmbeddedOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);

        // A full path also keeps SQLite from reading a name such as ":memory:" as an instruction.
        return Start(Path.GetFullPath(path), options);
    }

    private static EmbeddedConnection Start(string? path, EmbeddedOptions? options)
    {
        options ??= new EmbeddedOptions();
        options.Check();
        HttpMessageHandler? innermost = options.Connection.Handler;
        while (innermost is DelegatingHandler { InnerHandler: { } inner }) innermost = inner;
        if (innermost is not (null or DelegatingHandler))
            throw new ArgumentException(
                "The engine answers the requests, so Connection.Handler must be a DelegatingHandler that has no inner handler yet.", nameof(options));

        FileClaim? file = path is null ? null : new FileClaim(path);
        Engine? engine = null;
        try
        {
            engine = new Engine(file, options);
            var handler = new EngineHandler(engine);
            (innermost as DelegatingHandler)?.InnerHandler = handler;
            return new EmbeddedConnection(engine, options.Connection with { Handler = options.Connection.Handler ?? handler, TimeProvider = options.Clock });
        }
        catch
        {
            engine?.Dispose();
            file?.Dispose();
            throw;
        }
    }
}
