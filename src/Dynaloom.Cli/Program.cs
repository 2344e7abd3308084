using Dynaloom.Cli;

return await Tool.RunAsync(args, Terminal.OfProcess());
