using System.Globalization;
using System.IO.Hashing;
using System.Net.Http.Headers;

namespace Dynaloom.Transport;

/// <summary>Makes sure that a reply arrived as it was sent.</summary>
internal static class ReplyChecks
{
    /// <summary>Checks and decompresses a body. Says what is wrong with it, or gives null.</summary>
    public static string? Unpack(HttpResponseMessage response, ReplyBuffer body, ApiAction action)
    {
        if (Header(response, "x-amz-crc32") is { } expected
            && (!uint.TryParse(expected, NumberStyles.Integer, CultureInfo.InvariantCulture, out uint crc) || crc != Crc32.HashToUInt32(body.Bytes)))
        {
            return "does not match its checksum";
        }

        if (body.IsGzipped && !TryDecompress(body))
            return "is not a whole gzip stream";
        if (!response.IsSuccessStatusCode)
            return null;

        // Some actions on tables, such as TagResource, answer with nothing.
        if (body.Bytes.IsEmpty && !action.MovesItems && !action.IsRead)
            body.Write("{}"u8);
        return body.Bytes.Trim(" \t\r\n"u8) is [(byte)'{', .., (byte)'}']
            ? null
            : "is not a whole JSON object, so it was cut short or did not come from DynamoDB";
    }

    public static string? Header(HttpResponseMessage response, string name) =>
        response.Headers.NonValidated.TryGetValues(name, out HeaderStringValues values) ? values.ToString() : null;

    private static bool TryDecompress(ReplyBuffer body)
    {
        try
        {
            body.Decompress();
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
