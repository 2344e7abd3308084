using System.Security.Cryptography;
using System.Text;

namespace Dynaloom.Transport;

/// <summary>
/// Finishes a stamp into one request's signature. It keeps its hash contexts, which cost more to make than to use; so it is not
/// thread-safe.
/// </summary>
internal sealed class RequestSigner : IDisposable
{
    private const int HexLength = SHA256.HashSizeInBytes * 2;

    private readonly IncrementalHash _sha = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private IncrementalHash? _hmac;
    private byte[]? _hmacKey;
    private byte[] _text = [];

    /// <summary>Gives the value of the <c>Authorization</c> header.</summary>
    public string Sign(SigningStamp stamp, ApiAction action, ReadOnlySpan<byte> body)
    {
        int needed = stamp.BeforeTarget.Length + action.Target.Length + stamp.AfterTarget.Length + stamp.StringToSignStart.Length + HexLength;
        if (_text.Length < needed)
            _text = new byte[needed + ApiAction.MaxNameLength];

        Span<byte> text = _text;
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        Hash(_sha, body, hash);

        stamp.BeforeTarget.CopyTo(text);
        int length = stamp.BeforeTarget.Length;
        length += Encoding.UTF8.GetBytes(action.Target, text[length..]);
        length += Join(stamp.AfterTarget, hash, text[length..]);
        Hash(_sha, text[..length], hash);

        length = Join(stamp.StringToSignStart, hash, text);
        Hash(HmacFor(stamp.SigningKey), text[..length], hash);

        Span<char> signature = stackalloc char[HexLength];
        Convert.TryToHexStringLower(hash, signature, out _);
        return string.Concat(stamp.AuthorizationStart, signature);
    }

    public void Dispose()
    {
        _sha.Dispose();
        _hmac?.Dispose();
    }

    private static void Hash(IncrementalHash algorithm, ReadOnlySpan<byte> data, Span<byte> hash)
    {
        algorithm.AppendData(data);
        algorithm.GetHashAndReset(hash);
    }

    private static int Join(ReadOnlySpan<byte> start, ReadOnlySpan<byte> hash, Span<byte> destination)
    {
        start.CopyTo(destination);
        Convert.TryToHexStringLower(hash, destination[start.Length..], out _);
        return start.Length + HexLength;
    }

    private IncrementalHash HmacFor(byte[] key)
    {
        if (_hmac is null || _hmacKey != key)
        {
            _hmac?.Dispose();
            (_hmac, _hmacKey) = (IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, key), key);
        }

        return _hmac;
    }
}
