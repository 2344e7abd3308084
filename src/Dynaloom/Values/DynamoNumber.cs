using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;

namespace Dynaloom;

/// <summary>An exact DynamoDB number: up to 38 significant digits, from 1E-130 to under 1E+126.</summary>
[JsonConverter(typeof(DynamoNumberJsonConverter))]
public readonly partial record struct DynamoNumber : IComparable<DynamoNumber>, IParsable<DynamoNumber>
{
    internal const int MaxDigits = 38;

    /// <summary>Room for a sign, a zero, a point, 129 more zeros and all digits.</summary>
    internal const int MaxTextLength = 170;

    private const int LeastMagnitude = -130;
    private const int MostMagnitude = 125;

    // The coefficient never ends in a zero, so that equal numbers have equal fields.
    private readonly Int128 _coefficient;
    private readonly int _exponent;

    private DynamoNumber(Int128 coefficient, int exponent) => (_coefficient, _exponent) = (coefficient, exponent);

    /// <summary>Zero.</summary>
    public static DynamoNumber Zero => default;

    /// <summary>The bytes that it adds to an item: one, one for each pair of digits aligned at the point, and one for a sign.</summary>
    internal int StoredSize => 1 + ((DigitCount + (_exponent & 1) + 1) / 2) + (_coefficient < 0 ? 1 : 0);

    /// <summary>Converts an integer.</summary>
    public static implicit operator DynamoNumber(long value) => Scaled(value, 0);

    /// <summary>Converts a decimal.</summary>
    public static implicit operator DynamoNumber(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        var magnitude = new Int128((uint)bits[2], ((ulong)(uint)bits[1] << 32) | (uint)bits[0]);
        return Scaled(value < 0 ? -magnitude : magnitude, -value.Scale);
    }

    /// <summary>Converts a double, by the shortest digits that give it back.</summary>
    public static explicit operator DynamoNumber(double value) => Parse(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>Converts to a decimal, or throws <see cref="OverflowException"/> where a digit would be lost.</summary>
    public static explicit operator decimal(DynamoNumber value) =>
        decimal.TryParse(value.ToString(), CultureInfo.InvariantCulture, out var result) && result == value
            ? result
            : throw new OverflowException($"{value} does not fit a decimal.");

    /// <summary>Converts to an integer, or throws <see cref="OverflowException"/> where a digit would be lost.</summary>
    public static explicit operator long(DynamoNumber value) =>
        value.TryScale(0, out var result) ? (long)result : throw new OverflowException($"{value} is not an integer.");

    /// <summary>Converts to the nearest double.</summary>
    public static explicit operator double(DynamoNumber value) => double.Parse(value.ToString(), CultureInfo.InvariantCulture);

    /// <summary>Adds exactly, or throws <see cref="OverflowException"/> where DynamoDB could not hold the sum.</summary>
    public static DynamoNumber operator +(DynamoNumber left, DynamoNumber right) =>
        TryAddShort(left, right, out var sum) || TryParse(ExactSum(left, right), out sum)
            ? sum
            : throw new OverflowException($"{left} + {right} needs more than {MaxDigits} digits, or is outside 1E-130 to 1E+126.");

    /// <summary>Subtracts exactly, or throws <see cref="OverflowException"/> where DynamoDB could not hold the result.</summary>
    public static DynamoNumber operator -(DynamoNumber left, DynamoNumber right) => left + -right;

    /// <summary>Negates a number.</summary>
    public static DynamoNumber operator -(DynamoNumber value) => new(-value._coefficient, value._exponent);

    /// <summary>Compares two numbers.</summary>
    public static bool operator <(DynamoNumber left, DynamoNumber right) => left.CompareTo(right) < 0;

    /// <summary>Compares two numbers.</summary>
    public static bool operator <=(DynamoNumber left, DynamoNumber right) => left.CompareTo(right) <= 0;

    /// <summary>Compares two numbers.</summary>
    public static bool operator >(DynamoNumber left, DynamoNumber right) => left.CompareTo(right) > 0;

    /// <summary>Compares two numbers.</summary>
    public static bool operator >=(DynamoNumber left, DynamoNumber right) => left.CompareTo(right) >= 0;

    /// <summary>Parses an invariant number, plain or with an exponent.</summary>
    /// <exception cref="FormatException">The text is no number, or one that DynamoDB cannot hold.</exception>
    public static DynamoNumber Parse(string text) => TryParse(text, out var number)
        ? number
        : throw new FormatException($"DynamoDB holds only finite numbers of up to {MaxDigits} digits, from 1E-130 to under 1E+126.");

    /// <summary>Parses an invariant number, plain or with an exponent, if DynamoDB can hold it.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out DynamoNumber number)
    {
        number = default;
        var negative = text.StartsWith('-');
        if (negative || text.StartsWith('+'))
            text = text[1..];

        var power = 0;
        if (text.IndexOfAny('e', 'E') is >= 0 and var e)
        {
            if (text.EndsWith('\0') || !int.TryParse(text[(e + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out power))
                return false;
            text = text[..e];
        }

        var point = text.IndexOf('.');
        var fraction = point < 0 ? default : text[(point + 1)..];
        ReadOnlySpan<char> all = point < 0 ? text : string.Concat(text[..point], fraction);
        if (all.IsEmpty || all.ContainsAnyExceptInRange('0', '9'))
            return false;

        var digits = all.Trim('0');
        if (digits.IsEmpty)
            return true;

        var exponent = (long)power - fraction.Length + (all.Length - all.TrimEnd('0').Length);
        if (digits.Length > MaxDigits || exponent + digits.Length - 1 is < LeastMagnitude or > MostMagnitude)
            return false;

        var coefficient = Int128.Parse(digits, CultureInfo.InvariantCulture);
        number = new DynamoNumber(negative ? -coefficient : coefficient, (int)exponent);
        return true;
    }

    static DynamoNumber IParsable<DynamoNumber>.Parse(string s, IFormatProvider? provider) => Parse(s);

    static bool IParsable<DynamoNumber>.TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out DynamoNumber result) =>
        TryParse(s, out result);

    /// <inheritdoc/>
    public int CompareTo(DynamoNumber other)
    {
        var signsDiffer = Int128.Sign(_coefficient) != Int128.Sign(other._coefficient);
        if (signsDiffer || _exponent == other._exponent)
            return _coefficient.CompareTo(other._coefficient);

        if (Magnitude != other.Magnitude)
            return Int128.Sign(_coefficient) * Magnitude.CompareTo(other.Magnitude);

        // With their first digits in one place, neither grows past the other's length.
        var exponent = Math.Min(_exponent, other._exponent);
        return UnitsOf(exponent).CompareTo(other.UnitsOf(exponent));
    }

    /// <summary>The number in plain invariant digits, with no exponent.</summary>
    public override string ToString()
    {
        Span<byte> text = stackalloc byte[MaxTextLength];
        return Encoding.UTF8.GetString(text[..WriteTo(text)]);
    }

    /// <summary>Writes what <see cref="ToString"/> gives, and returns its length.</summary>
    internal int WriteTo(Span<byte> text)
    {
        if (_coefficient < 0)
        {
            text[0] = (byte)'-';
            return 1 + (-this).WriteTo(text[1..]);
        }

        if (_exponent == 0 && _coefficient <= long.MaxValue && ((long)_coefficient).TryFormat(text, out var whole, default, CultureInfo.InvariantCulture))
            return whole;

        var leadingZeros = Math.Max(0, -Magnitude);
        text[..leadingZeros].Fill((byte)'0');
        _coefficient.TryFormat(text[leadingZeros..], out var digits, default, CultureInfo.InvariantCulture);
        var length = leadingZeros + digits;
        if (_exponent >= 0)
        {
            text.Slice(length, _exponent).Fill((byte)'0');
            return length + _exponent;
        }

        var point = length + _exponent;
        text[point..length].CopyTo(text[(point + 1)..]);
        text[point] = (byte)'.';
        return length + 1;
    }
}
