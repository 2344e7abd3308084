using System.Text;

namespace Dynaloom.Tests.Support;

/// <summary>Seeded values that lean towards the awkward.</summary>
internal static class Arbitrary
{
    private static readonly string[] Pieces =
        ["#", "$", "$23", "$24", " ", "!", "\"", "\\", "%", "\t", "\n", "\u0001", "a", "A", "b", "0", "-", "é", "\u007f", "\uffee", "\ud7ff", "😀",
            "\U0010ffff"];

    public static IComparer<string> Utf8Order { get; } =
        Comparer<string>.Create((left, right) => Encoding.UTF8.GetBytes(left).AsSpan().SequenceCompareTo(Encoding.UTF8.GetBytes(right)));

    public static T OneOf<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static bool Chance(this Random random, double share = 0.5) => random.NextDouble() < share;

    public static T[] Many<T>(this Random random, Func<T> create, int most = 3, int least = 0) =>
        [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => create())];

    public static string Text(this Random random, int most = 4, int least = 0) => string.Concat(random.Many(() => random.OneOf(Pieces), most, least));

    public static byte[] Bytes(this Random random, int most = 5, int least = 0) => random.Many(() => (byte)random.Next(256), most, least);

    public static long Int64(this Random random) =>
        random.OneOf(0, -1, 1, 9, 10, long.MinValue, long.MaxValue, random.Next(-1000, 1000), random.NextInt64(long.MinValue, long.MaxValue));

    public static int Int32(this Random random) =>
        random.OneOf(0, -1, 9, 10, int.MinValue, int.MaxValue, random.Next(-100, 100), random.Next(int.MinValue, int.MaxValue));

    public static decimal Decimal(this Random random) =>
        random.OneOf(0m, decimal.MaxValue, decimal.MinValue, 1e-28m, random.Next(-9999, 9999) / 100m,
            new decimal(random.Next(), random.Next(), random.Next(), random.Chance(), (byte)random.Next(29)));

    public static DateTime Time(this Random random) =>
        new(random.OneOf(0, DateTime.MaxValue.Ticks, random.NextInt64(DateTime.MaxValue.Ticks), random.NextInt64(DateTime.MaxValue.Ticks)), DateTimeKind.Utc);

    public static DynamoNumber Number(this Random random) =>
        DynamoNumber.Parse($"{random.OneOf("", "-")}0.{random.Next(1, 10)}{string.Concat(random.Many(() => random.Next(10), 37))}E{random.Next(-129, 126)}");

    public static Guid Guid(this Random random) => new(random.Bytes(16, 16));
}
