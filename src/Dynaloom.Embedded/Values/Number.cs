using System.Globalization;
using System.Numerics;

namespace Dynaloom.Embedded;

/// <summary>An exact decimal, 0.<see cref="Digits"/> × 10^<see cref="Exponent"/>. The digits have no zero at either end; zero has none.</summary>
internal sealed record Number(bool Negative, string Digits, int Exponent) : IComparable<Number>
{
    public const int MinExponent = -129;
    private const int MaxExponent = 126;
    private const int MaxDigits = 38;

    public static readonly Number Zero = new(false, "", 0);

    public int Sign => Digits.Length == 0 ? 0 : Negative ? -1 : 1;

    /// <summary>DynamoDB stores pairs of digits, aligned at the decimal point.</summary>
    public int Size => 1 + ((Digits.Length + (Exponent & 1) + 1) / 2) + (Negative ? 1 : 0);

    public static Number Parse(string text)
    {
        ReadOnlySpan<char> rest = text;
        bool negative = TakeSign(ref rest);
        long exponent = 0;
        if (rest.IndexOfAny('e', 'E') is >= 0 and var mark)
        {
            ReadOnlySpan<char> power = rest[(mark + 1)..];
            bool below = TakeSign(ref power);
            if (power.IsEmpty || !AllDigits(power)) throw NotANumber(text);
            foreach (char digit in power) exponent = Math.Min((exponent * 10) + (digit - '0'), int.MaxValue);
            if (below) exponent = -exponent;
            rest = rest[..mark];
        }

        int point = rest.IndexOf('.');
        ReadOnlySpan<char> whole = point < 0 ? rest : rest[..point];
        ReadOnlySpan<char> fraction = point < 0 ? [] : rest[(point + 1)..];
        if (whole.Length + fraction.Length == 0 || !AllDigits(whole) || !AllDigits(fraction)) throw NotANumber(text);
        return Create(negative, rest.Length == text.Length && point < 0 ? text : string.Concat(whole, fraction), exponent + whole.Length);
    }

    public static Number From(long value) => Parse(value.ToString(CultureInfo.InvariantCulture));

    public Number Negate() => Sign == 0 ? this : this with { Negative = !Negative };

    public Number Add(Number other)
    {
        int scale = Math.Min(Exponent - Digits.Length, other.Exponent - other.Digits.Length);
        BigInteger sum = Scaled(scale) + other.Scaled(scale);
        string digits = BigInteger.Abs(sum).ToString(CultureInfo.InvariantCulture);
        return Create(sum.Sign < 0, digits, digits.Length + scale);
    }

    public int CompareTo(Number? other)
    {
        if (Sign != other!.Sign) return Sign.CompareTo(other.Sign);
        return Sign * (Exponent != other.Exponent ? Exponent.CompareTo(other.Exponent) : Math.Sign(string.CompareOrdinal(Digits, other.Digits)));
    }

    public override string ToString()
    {
        if (Sign == 0) return "0";
        string magnitude = Exponent >= Digits.Length ? Digits.PadRight(Exponent, '0')
            : Exponent > 0 ? Digits.Insert(Exponent, ".")
            : "0." + Digits.PadLeft(Digits.Length - Exponent, '0');
        return Negative ? "-" + magnitude : magnitude;
    }

    private static Number Create(bool negative, string digits, long exponent)
    {
        int leadingZeros = digits.AsSpan().IndexOfAnyExcept('0');
        if (leadingZeros < 0) return Zero;
        digits = digits.Trim('0');
        exponent -= leadingZeros;
        if (digits.Length > MaxDigits) throw Errors.Validation("Attempting to store more than 38 significant digits in a Number");
        if (exponent > MaxExponent) throw Errors.Validation("Number overflow. Attempting to store a number with magnitude larger than supported range");
        if (exponent < MinExponent) throw Errors.Validation("Number underflow. Attempting to store a number with magnitude smaller than supported range");
        return new Number(negative, digits, (int)exponent);
    }

    private BigInteger Scaled(int scale) =>
        Sign == 0 ? 0 : Sign * BigInteger.Parse(Digits, CultureInfo.InvariantCulture) * BigInteger.Pow(10, Exponent - Digits.Length - scale);

    private static bool TakeSign(ref ReadOnlySpan<char> text)
    {
        bool negative = text is ['-', ..];
        if (text is ['-' or '+', ..]) text = text[1..];
        return negative;
    }

    private static bool AllDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    private static ApiError NotANumber(string text) =>
        Errors.Validation("The parameter cannot be converted to a numeric value" + (text.Length == 0 ? "" : $": {Errors.Excerpt(text)}"));
}
