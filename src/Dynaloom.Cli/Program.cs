using System.CommandLine;
using Dynaloom.Cli.Serve;

var root = new RootCommand("A local DynamoDB server, and tools for tables and their data.")
{
    ServeCommand.Create(),
};
return await root.Parse(args).InvokeAsync();
