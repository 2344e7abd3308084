using System.CommandLine;
using System.CommandLine.Help;
using Dynaloom.Cli.Serve;

// Not a RootCommand, which would take its name from the assembly.
var root = new Command("dynaloom", "A local DynamoDB server, and tools for tables and their data.")
{
    new HelpOption(),
    new VersionOption(),
    ServeCommand.Create(),
};
return await root.Parse(args).InvokeAsync();
