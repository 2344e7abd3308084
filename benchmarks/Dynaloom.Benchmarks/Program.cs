using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Dynaloom.Benchmarks;

Environment.SetEnvironmentVariable("AWS_EC2_METADATA_DISABLED", "true");

switch (args)
{
    case ["serve"]:
        await StubServer.RunAsync();
        break;
    case ["load"]:
        await LoadBenchmark.RunAsync();
        break;
    case ["turns"]:
        await TurnsBenchmark.RunAsync();
        break;
    case ["follow"]:
        await FollowerBenchmark.RunAsync();
        break;
    case ["startup", .. var programs]:
        await StartupBenchmark.RunAsync(programs);
        break;
    default:
        // In process, because BenchmarkDotNet's own build of the project would take longer than the measuring.
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(6).WithIterationCount(12);
        var config = DefaultConfig.Instance.AddJob(job).WithArtifactsPath("artifacts/benchmarks");
        BenchmarkRunner.Run([typeof(CallBenchmarks), typeof(EverydayBenchmarks)], config, args);
        break;
}
