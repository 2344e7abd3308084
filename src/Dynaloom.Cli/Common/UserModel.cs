using System.Reflection;

namespace Dynaloom.Cli.Common;

/// <summary>The user's database class, and the way to make one.</summary>
internal sealed class UserModel
{
    private readonly MethodBase _maker;
    private readonly DynamoDatabaseOptions _options;

    private UserModel(Assembly assembly, MethodBase maker, DynamoDatabaseOptions options) => (Assembly, _maker, _options) = (assembly, maker, options);

    /// <summary>The assembly that <c>--assembly</c> named. The database class may be in one that it refers to.</summary>
    public Assembly Assembly { get; }

    public static UserModel Load(string path, string? databaseName, string tablePrefix)
    {
        var context = new ModelLoadContext(path);
        Type type = Choose(context, databaseName);
        MethodBase maker = FindMaker(type, context.Main);
        if (tablePrefix.Length > 0 && !TakesOptions(maker))
        {
            throw new ToolException($"--table-prefix cannot reach {type.Name}, which is made without options. "
                + "Add a DynamoDatabaseOptions parameter, and pass it on to the base class.");
        }

        return new UserModel(context.Main, maker, new DynamoDatabaseOptions { TablePrefix = tablePrefix });
    }

    /// <summary>The set of the entity with this name, in any case.</summary>
    public static EntitySet SetOf(DynamoDatabase database, string? entity)
    {
        EntitySet[] exact = [.. database.Sets.Where(set => entity is null || set.EntityName == entity)];
        EntitySet[] matches = exact.Length > 0 ? exact : [.. database.Sets.Where(set => set.EntityName.Equals(entity, StringComparison.OrdinalIgnoreCase))];
        string problem = entity is null ? "Name the entity with --entity" : $"{database.GetType().Name} has no single entity '{entity}'";
        return matches is [var only]
            ? only
            : throw new ToolException($"{problem}. The entities are: {string.Join(", ", database.Sets.Select(set => set.EntityName))}.");
    }

    public DynamoDatabase Create(DynamoConnection connection)
    {
        object?[] arguments = [.. _maker.GetParameters().Select(parameter => parameter.ParameterType == typeof(DynamoConnection) ? connection
            : parameter.ParameterType == typeof(DynamoDatabaseOptions) ? _options
            : Type.Missing)];
        object? made = _maker is ConstructorInfo constructor ? constructor.Invoke(arguments) : _maker.Invoke(null, arguments);

        // Otherwise a command aimed at a local file could change whatever the application connects to.
        if (made is not DynamoDatabase database || database.Connection != connection)
            throw new ToolException($"{_maker.DeclaringType?.Name} must make the database on the connection that it is given.");
        return database;
    }

    private static Type Choose(ModelLoadContext context, string? name)
    {
        bool IsWanted(Type type) => name is null || name.Equals(type.Name, StringComparison.OrdinalIgnoreCase) || name == type.FullName;

        Type[] found = [.. DatabasesIn(context.Main)];
        if (!found.Any(IsWanted))
            found = [.. found, .. context.ReferencedModelAssemblies().SelectMany(DatabasesIn)];

        string names = string.Join(", ", found.Select(type => found.Count(other => other.Name == type.Name) > 1 ? type.FullName : type.Name).Order());
        return found.Where(IsWanted).ToArray() switch
        {
            // The full name of a class in no namespace is also the short name of its namesakes.
            var wanted when wanted.FirstOrDefault(type => type.FullName == name) is { } exact => exact,
            [var only] => only,
            _ when found.Length == 0 => throw new ToolException(
                $"'{context.Main.Location}' has no class that derives from DynamoDatabase. Give --assembly the .dll that has one.{context.MissingNote}"),
            [] => throw new ToolException($"There is no database class '{name}'. --database takes one of: {names}."),
            _ => throw new ToolException($"There are several database classes. Choose with --database: {names}."),
        };
    }

    private static IEnumerable<Type> DatabasesIn(Assembly assembly) => ModelLoadContext.TypesOf(assembly)
        .Where(type => type is { IsAbstract: false, ContainsGenericParameters: false } && type.IsSubclassOf(typeof(DynamoDatabase)));

    private static MethodBase FindMaker(Type database, Assembly main)
    {
        const string factoryName = "CreateForTool";
        const BindingFlags anyAccess = BindingFlags.Public | BindingFlags.NonPublic;
        IEnumerable<MethodBase> factories = new[] { main, database.Assembly }.Distinct().SelectMany(ModelLoadContext.TypesOf)
            .SelectMany(type => type.GetMember(factoryName, MemberTypes.Method, anyAccess | BindingFlags.Static))
            .Cast<MethodInfo>().Where(method => method.ReturnType == database);
        return Best(factories) ?? Best(database.GetConstructors(anyAccess | BindingFlags.Instance)) ?? throw new ToolException(
            $"The tool cannot make a {database.Name}: its constructor needs more than a connection and options. Add this method to it, or to any class:"
            + $"{Environment.NewLine}    static {database.Name} {factoryName}(DynamoConnection connection, DynamoDatabaseOptions options) => new(...);");
    }

    private static MethodBase? Best(IEnumerable<MethodBase> makers) => makers.Where(CanCall).OrderByDescending(TakesOptions).FirstOrDefault();

    private static bool CanCall(MethodBase maker) => maker.GetParameters().Any(parameter => parameter.ParameterType == typeof(DynamoConnection))
        && maker.GetParameters().All(parameter =>
            parameter.HasDefaultValue || parameter.ParameterType == typeof(DynamoConnection) || parameter.ParameterType == typeof(DynamoDatabaseOptions));

    private static bool TakesOptions(MethodBase maker) => maker.GetParameters().Any(parameter => parameter.ParameterType == typeof(DynamoDatabaseOptions));
}
