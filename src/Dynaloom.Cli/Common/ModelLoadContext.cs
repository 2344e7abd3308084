using System.Reflection;
using System.Runtime.Loader;
using Dynaloom.Embedded;

namespace Dynaloom.Cli.Common;

/// <summary>Loads the user's assembly with its own dependencies, but on the tool's Dynaloom, so that both mean the same types.</summary>
internal sealed class ModelLoadContext : AssemblyLoadContext
{
    private static readonly AssemblyName Library = typeof(DynamoDatabase).Assembly.GetName();

    /// <summary>The library, and the assemblies whose types appear in its API.</summary>
    private static readonly HashSet<string?> Shared =
    [
        Library.Name,
        typeof(EmbeddedDynamo).Assembly.GetName().Name,
        .. typeof(DynamoDatabase).Assembly.GetReferencedAssemblies().Select(reference => reference.Name),
    ];

    private readonly AssemblyDependencyResolver _resolver;
    private readonly string _folder;
    private readonly SortedSet<string> _missing = [];

    public ModelLoadContext(string path)
        : base("model")
    {
        if (!File.Exists(path))
            throw new ToolException($"There is no file '{path}'. Build the project, and give --assembly its .dll, such as bin/Debug/net10.0/App.dll.");

        path = Path.GetFullPath(path);
        _folder = Path.GetDirectoryName(path)!;
        try
        {
            Main = LoadFromAssemblyPath(path);
            _resolver = new AssemblyDependencyResolver(path);
        }
        catch (Exception error) when (error is BadImageFormatException or FileLoadException)
        {
            throw new ToolException($"'{path}' is not a .NET assembly that can be run. Give --assembly the .dll in the project's bin folder.");
        }

        Resolving += NoteMissing;
        RequireKnownRelease(Main);
    }

    public Assembly Main { get; }

    /// <summary>A sentence about the dependencies that were not found, or nothing.</summary>
    public string MissingNote => _missing.Count == 0
        ? ""
        : $" Some types need {string.Join(", ", _missing)}, which is not beside it: 'dotnet publish' gathers all dependencies in one folder.";

    /// <summary>The types that can be loaded. One that needs a missing dependency is seldom the model's.</summary>
    public static IEnumerable<Type> TypesOf(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partial)
        {
            return partial.Types.OfType<Type>();
        }
    }

    /// <summary>The application's own libraries that use Dynaloom.</summary>
    public IEnumerable<Assembly> ReferencedModelAssemblies() => Main.GetReferencedAssemblies()
        .Where(name => !Shared.Contains(name.Name) && PathOf(name) is not null)
        .Select(LoadFromAssemblyName)
        .Where(assembly => assembly.GetReferencedAssemblies().Any(reference => reference.Name == Library.Name))
        .Select(RequireKnownRelease);

    // By simple name for shared ones, since the application may have been built against a later patch.
    protected override Assembly? Load(AssemblyName assemblyName) => Shared.Contains(assemblyName.Name)
        ? Default.LoadFromAssemblyName(new AssemblyName(assemblyName.Name!))
        : PathOf(assemblyName) is { } path ? LoadFromAssemblyPath(path) : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;

    private static Assembly RequireKnownRelease(Assembly assembly) =>
        assembly.GetReferencedAssemblies().FirstOrDefault(reference => reference.Name == Library.Name)?.Version is { } used && used > Library.Version
            ? throw new ToolException($"{assembly.GetName().Name} uses Dynaloom {used.ToString(3)}, and this tool is {Library.Version!.ToString(3)}. "
                + "Update it with 'dotnet tool update Dynaloom.Cli'.")
            : assembly;

    private string? PathOf(AssemblyName name) =>
        _resolver.ResolveAssemblyToPath(name) ?? (Path.Combine(_folder, $"{name.Name}.dll") is var beside && File.Exists(beside) ? beside : null);

    private Assembly? NoteMissing(AssemblyLoadContext context, AssemblyName name)
    {
        lock (_missing)
            _missing.Add($"{name.Name}.dll");
        return null;
    }
}
