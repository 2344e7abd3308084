// Measures what a large model adds to a build: the same records are compiled without the generator, then with it and a database.
// Usage: dotnet run -c Release --project benchmarks/Dynaloom.BuildTime -- [entities = 200] [runs = 5]
using System.Diagnostics;
using System.Globalization;
using Dynaloom.BuildTime;

var entities = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 200;
var runs = args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 5;
var folder = Directory.CreateTempSubdirectory("dynaloom-build-time-");
try
{
    var plain = SampleProject.Write(Path.Combine(folder.FullName, "plain"), entities, withGenerator: false);
    var modelled = SampleProject.Write(Path.Combine(folder.FullName, "modelled"), entities, withGenerator: true);

    // The first builds restore, and warm the compiler server as any earlier build of the day would have.
    Build(plain);
    var first = Build(modelled);
    var pairs = Enumerable.Range(0, runs).Select(_ => (Plain: Build(plain, "--no-restore"), Modelled: Build(modelled, "--no-restore"))).ToList();

    var (without, with) = (Median(pairs.Select(pair => pair.Plain)), Median(pairs.Select(pair => pair.Modelled)));
    Console.WriteLine($"{entities} entities, median of {runs} full builds: {without:F1} s without the generator, {with:F1} s with it, "
        + $"{with - without:F1} s added.");
    Console.WriteLine($"The first build with it, including restore, took {first:F1} s.");
}
finally
{
    folder.Delete(recursive: true);
}

static double Median(IEnumerable<double> values) => values.Order().ElementAt(values.Count() / 2);

static double Build(string project, params string[] options)
{
    var clock = Stopwatch.StartNew();
    using var process =
        Process.Start(new ProcessStartInfo("dotnet", ["build", project, "--no-incremental", "-v:q", .. options]) { RedirectStandardOutput = true })!;
    var output = process.StandardOutput.ReadToEnd();
    process.WaitForExit();
    return process.ExitCode == 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException($"The build failed:\n{output}");
}
