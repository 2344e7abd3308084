using System.CommandLine;

namespace Dynaloom.Cli.Common;

/// <summary>The options that name the user's model. Creating them adds them to the command.</summary>
internal sealed class ModelOptions(Command command, bool required = true)
{
    private readonly Option<string> _assembly = command.AddOption(new Option<string>("--assembly")
    {
        Description = "The built .dll that holds the database class. Its code is run.",
        HelpName = "app.dll",
        Required = required,
    });

    private readonly Option<string> _database = command.AddOption(new Option<string>("--database")
    {
        Description = "The database class, where the assembly has several.",
        HelpName = "class",
    });

    private readonly Option<string> _prefix = command.AddOption(new Option<string>("--table-prefix")
    {
        Description = "Text put before each of the model's table names, such as staging-.",
        HelpName = "text",
    });

    public bool AreGiven(ParseResult parsed) => (parsed.GetValue(_assembly) ?? parsed.GetValue(_database) ?? parsed.GetValue(_prefix)) is not null;

    /// <summary>Finds the database class. Call it before connecting, so that a wrong model touches nothing.</summary>
    public UserModel Load(ParseResult parsed) => UserModel.Load(
        parsed.GetValue(_assembly) ?? throw new ToolException("Name the model's assembly with --assembly app.dll."),
        parsed.GetValue(_database),
        parsed.GetValue(_prefix) ?? "");
}
