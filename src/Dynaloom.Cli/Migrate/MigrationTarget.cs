using System.CommandLine;
using System.Reflection;
using Dynaloom.Cli.Common;
using Dynaloom.Migrations;

namespace Dynaloom.Cli.Migrate;

/// <summary>The options that name the model and the data, and the migrator that they make. Creating them adds them to the command.</summary>
internal sealed class MigrationTarget(Command command)
{
    private readonly ModelOptions _model = new(command);
    private readonly ConnectionOptions _place = new(command);

    public async Task<ExitCode> RunAsync(ParseResult parsed, bool withMigrations, Func<Migrator, Task<ExitCode>> work)
    {
        UserModel user = _model.Load(parsed);
        await using DynamoConnection connection = _place.Open(parsed);
        DynamoDatabase database = user.Create(connection);
        try
        {
            return await work(withMigrations ? WithMigrations(database, user.Assembly) : new Migrator(database));
        }
        catch (MigrationException refusal)
        {
            throw new ToolException(refusal.Message, ExitCode.Refused);
        }
    }

    private static Migrator WithMigrations(DynamoDatabase database, Assembly main)
    {
        DataMigration[] found =
        [
            .. new[] { main, database.GetType().Assembly }.Distinct().SelectMany(ModelLoadContext.TypesOf)
                .Where(type => type is { IsAbstract: false, ContainsGenericParameters: false } && DatabaseOf(type)?.IsInstanceOfType(database) == true)
                .Select(Create),
        ];
        try
        {
            return new Migrator(database, found);
        }
        catch (ArgumentException error)
        {
            throw new ToolException(error.Message);
        }
    }

    private static Type? DatabaseOf(Type? type) => type is null ? null
        : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(DataMigration<>) ? type.GenericTypeArguments[0]
        : DatabaseOf(type.BaseType);

    // Passing over one would run those after it out of order.
    private static DataMigration Create(Type type) =>
        (DataMigration?)type.GetConstructor(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic, Type.EmptyTypes)?.Invoke(null)
        ?? throw new ToolException(
            $"The tool cannot make the migration {type.Name}. Give it a constructor without parameters, or use Migrator from your own code.");
}
