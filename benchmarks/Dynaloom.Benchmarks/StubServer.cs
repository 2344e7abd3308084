using System.Diagnostics;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Dynaloom.Benchmarks;

/// <summary>A loopback HTTP server that answers every request with the item. It has a process of its own, so that its CPU time is not the client's.</summary>
internal sealed class StubServer(Process process, Uri endpoint) : IDisposable
{
    public Uri Endpoint => endpoint;

    public static async Task<StubServer> StartAsync()
    {
        var process = Process.Start(new ProcessStartInfo(Environment.ProcessPath!, "serve") { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        return new StubServer(process, new Uri((await process.StandardOutput.ReadLineAsync())!));
    }

    /// <summary>Prints its address, and serves until its standard input closes.</summary>
    public static async Task RunAsync()
    {
        var body = Encoding.UTF8.GetBytes(BenchmarkItem.GetReply(BenchmarkItem.Json));
        var checksum = Crc32.HashToUInt32(body).ToString(CultureInfo.InvariantCulture);
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var app = builder.Build();
        app.Run(async context =>
        {
            await context.Request.Body.CopyToAsync(Stream.Null);
            (context.Response.ContentType, context.Response.ContentLength) = ("application/x-amz-json-1.0", body.Length);
            context.Response.Headers["x-amz-crc32"] = checksum;
            await context.Response.Body.WriteAsync(body);
        });
        await app.StartAsync();
        Console.WriteLine(app.Urls.Single());
        await Task.Run(Console.In.ReadToEnd);
    }

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }
}
