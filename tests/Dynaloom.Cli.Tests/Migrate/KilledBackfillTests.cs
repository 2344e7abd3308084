using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Amazon.Runtime;
using Dynaloom.Cli.Tests.Serve;
using Dynaloom.Migrations;

namespace Dynaloom.Cli.Tests.Migrate;

/// <summary>Set DYNALOOM_BACKFILL_ITEMS to run it at another size.</summary>
public sealed class KilledBackfillTests
{
    private static readonly int Size = int.Parse(Environment.GetEnvironmentVariable("DYNALOOM_BACKFILL_ITEMS") ?? "600", CultureInfo.InvariantCulture);

    // What each meter should read, in watt-hours, going by the writes that were acknowledged.
    private readonly long[] _expected = [.. Enumerable.Range(0, Size).Select(id => (long)id)];
    private long _writes;

    [Fact]
    public async Task A_backfill_killed_twice_while_writers_run_ends_with_every_item_current_and_no_write_lost()
    {
        using var server = new ServerProcess("--port", "0");
        Uri address = await server.WaitForAddressAsync();
        await using var connection = DynamoConnection.ToEndpoint(address, new() { Region = "us-east-1", Credentials = new BasicAWSCredentials("any", "any") });
        var (db, old) = (new MeterDb(connection), new OldMeterDb(connection));
        await db.EnsureTablesAsync();
        await old.Meters.PutManyAsync(Enumerable.Range(0, Size).Select(id => new OldMeter(id, id)));

        // The new deployment upgrades what it writes, so it keeps to a tenth of the meters and leaves the rest to the backfill.
        using var stop = new CancellationTokenSource();
        Task writers = Task.WhenAll(
            WriteAsync(seed: 1, step: 10, id => db.Meters.UpdateAsync(new(id), m => m.Kwh += 0.001m), stop.Token),
            WriteAsync(seed: 2, step: 1, id => old.Meters.UpdateAsync(new(id), m => m.Wh += 1), stop.Token));
        try
        {
            await KillAtAsync(address, new Migrator(db), Size / 10);
            await KillAtAsync(address, new Migrator(db), Size / 4);
            using Process last = StartBackfill(address);
            string output = await last.StandardOutput.ReadToEndAsync();
            await last.WaitForExitAsync();
            Assert.Equal(0, last.ExitCode);
            Assert.Contains("Resumed from a checkpoint", output);
            Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"Examined {Size:N0} items"), output);
        }
        finally
        {
            await stop.CancelAsync();
            await writers;
        }

        Assert.NotEqual(0, _writes);
        Assert.Equal(Size, await CheckStoredItemsAsync(connection));
        TestContext.Current.TestOutputHelper?.WriteLine($"{Size} items, {_writes} concurrent writes.");
    }

    private static Process StartBackfill(Uri address, params string[] options) => Process.Start(new ProcessStartInfo(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [
            Path.Combine(AppContext.BaseDirectory, "Dynaloom.Cli.dll"), "migrate", "backfill", "--endpoint", address.AbsoluteUri, "--region", "us-east-1",
            "--assembly", typeof(MeterDb).Assembly.Location, "--database", nameof(MeterDb), .. options,
        ])
    {
        RedirectStandardOutput = true,
        Environment = { ["DOTNET_EnableDiagnostics"] = "0", ["AWS_ACCESS_KEY_ID"] = "any", ["AWS_SECRET_ACCESS_KEY"] = "any", ["AWS_EC2_METADATA_DISABLED"] = "true" },
    })!;

    private static async Task KillAtAsync(Uri address, Migrator migrator, int examined)
    {
        // At this rate the whole would take eight seconds or more, so the kill comes well before its end.
        using Process tool = StartBackfill(address, "--rate", $"{Size / 8}");
        try
        {
            while (!tool.HasExited && (await migrator.GetStatusAsync()).UnfinishedBackfills.Values.Sum(counts => counts.Examined) < examined)
                await Task.Delay(50);
            Assert.False(tool.HasExited, "The backfill ended before it could be killed.");
        }
        finally
        {
            tool.Kill();
            await tool.WaitForExitAsync();
        }
    }

    private async Task WriteAsync(int seed, int step, Func<int, Task> addOneWattHour, CancellationToken stop)
    {
        for (var random = new Random(seed); !stop.IsCancellationRequested; await Task.Delay(2, CancellationToken.None))
        {
            int id = random.Next(Size / step) * step;
            try
            {
                await addOneWattHour(id);
                Interlocked.Increment(ref _expected[id]);
                Interlocked.Increment(ref _writes);
            }
            catch (NewerSchemaException)
            {
                // The old deployment is refused once the item is upgraded.
            }
        }
    }

    /// <summary>Reads past the model, which would upgrade what the backfill missed.</summary>
    private async Task<int> CheckStoredItemsAsync(DynamoConnection connection)
    {
        int count = 0;
        for (string? start = ""; start is not null;)
        {
            JsonElement page = JsonElement.Parse(await connection.CallAsync("Scan", $$"""{"TableName":"meters","ConsistentRead":true{{start}}}"""));
            foreach (JsonElement item in page.GetProperty("Items").EnumerateArray())
            {
                decimal kwh = _expected[(int)Number(item, "id")] / 1000m;
                Assert.Equal((2, kwh, false), (Number(item, "_schema"), Number(item, "kwh"), item.TryGetProperty("wh", out _)));
                Assert.Equal(kwh, decimal.Parse(item.GetProperty("gsi1pk").GetProperty("S").GetString()!["KWH#".Length..], CultureInfo.InvariantCulture));
                count++;
            }

            start = page.TryGetProperty("LastEvaluatedKey", out JsonElement last) ? $""","ExclusiveStartKey":{last.GetRawText()}""" : null;
        }

        return count;

        static decimal Number(JsonElement item, string name) => decimal.Parse(item.GetProperty(name).GetProperty("N").GetString()!, CultureInfo.InvariantCulture);
    }
}
