using System.IO.Compression;
using System.IO.Hashing;
using System.Net.Sockets;
using System.Text;

namespace Dynaloom.Transport.Tests;

/// <summary>The ways in which a service, a proxy or a network can answer.</summary>
internal static class Answers
{
    public const string Found = """{"Item":{"id":{"S":"ünï"}}}""";

    public static Answer Ok(string json = Found) => Checked(200, Encoding.UTF8.GetBytes(json));

    public static Answer Error(string code, int status = 400, string message = "Refused.", string headers = "") =>
        Checked(status, Encoding.UTF8.GetBytes($$"""{"__type":"com.amazonaws.dynamodb.v20120810#{{code}}","message":"{{message}}"}"""), headers);

    public static Answer Checked(int status, byte[] body, string headers = "") =>
        Raw(status, body, $"x-amz-crc32: {Crc32.HashToUInt32(body)}\r\n{headers}");

    public static Answer Raw(int status, string body, string headers = "") => Raw(status, Encoding.UTF8.GetBytes(body), headers);

    public static Answer Raw(int status, byte[] body, string headers = "") =>
        Bytes([.. Head(status, $"Content-Length: {body.Length}\r\n{headers}"), .. body]);

    public static Answer Stall { get; } = async (_, stopping) =>
    {
        await Task.Delay(Timeout.Infinite, stopping);
        return false;
    };

    public static Answer StallInBody { get; } = async (socket, stopping) => await HalfABody(socket, stopping) && await Stall(socket, stopping);

    public static TheoryData<string> FaultsThatLoseTheReply { get; } =
        ["500", "503", "proxy page", "proxy page with 200", "reset", "closed", "cut short", "cut short without a length", "wrong crc", "cut gzip", "empty", "not http"];

    private static Answer HalfABody => Bytes([.. Head(200, "Content-Length: 100\r\n"), .. """{"Item":{"id":"""u8]);

    public static Answer Fault(string name) => name switch
    {
        "500" => Error("InternalServerError", 500),
        "503" => Raw(503, ""),
        "proxy page" => Raw(502, "<html><body>Bad gateway</body></html>"),
        "proxy page with 200" => Raw(200, "<html><body>Please sign in</body></html>"),
        "reset" => Reset,
        "closed" => ThenClose(Bytes([])),
        "cut short" => ThenClose(HalfABody),
        "cut short without a length" => ThenClose(Bytes([.. Head(200, "Connection: close\r\n"), .. """{"Item":{"id":"""u8])),
        "wrong crc" => Raw(200, Found, "x-amz-crc32: 12345\r\n"),
        "cut gzip" => Raw(200, Gzip(Found)[..^6], "Content-Encoding: gzip\r\n"),
        "empty" => Raw(200, ""),
        "not http" => ThenClose(Bytes([.. "SSH-2.0-OpenSSH\r\n\r\n"u8])),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    public static byte[] Gzip(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    private static Task<bool> Reset(Socket socket, CancellationToken stopping)
    {
        socket.Close(timeout: 0);
        return Task.FromResult(false);
    }

    private static byte[] Head(int status, string headers) => Encoding.ASCII.GetBytes($"HTTP/1.1 {status} Status\r\n{headers}\r\n");

    private static Answer Bytes(byte[] bytes) => async (socket, stopping) => await socket.SendAsync(bytes, stopping) == bytes.Length;

    private static Answer ThenClose(Answer answer) => async (socket, stopping) =>
    {
        await answer(socket, stopping);
        return false;
    };
}
