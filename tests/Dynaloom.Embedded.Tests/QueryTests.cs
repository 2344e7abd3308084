using System.Text;

namespace Dynaloom.Embedded.Tests;

public sealed class QueryTests
{
    [Fact]
    public void Number_keys_sort_and_range_as_numbers() => CheckRanges(
        "N", random => random.Next(-300, 300) * (decimal)Math.Pow(10, random.Next(-4, 4)), decimal.Compare, startsWith: null);

    [Fact]
    public void Binary_keys_sort_and_range_as_unsigned_bytes() => CheckRanges(
        "B", random => random.GetItems<byte>([0, 1, 127, 128, 255], random.Next(1, 4)),
        (left, right) => left.AsSpan().SequenceCompareTo(right), (value, prefix) => value.AsSpan().StartsWith(prefix));

    [Fact]
    public void String_keys_sort_and_range_as_UTF8() => CheckRanges(
        "S", random => string.Concat(random.GetItems(["\0", "a", "é", "\uFFFD", "😀"], random.Next(1, 4))),
        (left, right) => Encoding.UTF8.GetBytes(left).AsSpan().SequenceCompareTo(Encoding.UTF8.GetBytes(right)),
        (value, prefix) => value.StartsWith(prefix, StringComparison.Ordinal));

    [Fact]
    public void The_largest_and_smallest_numbers_sort_in_place()
    {
        using TestEngine engine = new TestEngine().WithTable("pk:S sk:N");
        string[] ascending = ["-9.9E125", "-1.01", "-1", "-1E-130", "0", "1E-130", "1", "1.01", "9.9E125"];
        foreach (string number in ascending) engine.Put(new { pk = "p", sk = N(number), given = number });
        Assert.Equal(ascending, engine.Query("pk = :p", new { p = "p" }).Column("given"));
    }

    [Fact]
    public void A_page_ends_with_the_item_that_reaches_one_megabyte_whatever_the_filter_keeps()
    {
        using TestEngine engine = new TestEngine().WithTable();
        for (int i = 0; i < 5; i++) engine.Put(new { pk = "p", sk = $"{i}", padding = new string('x', 300_000) });
        JsonNode page = engine.Scan("attribute_exists(absent)");
        Assert.Equal((0, 4, "3"), ((int)page["Count"]!, (int)page["ScannedCount"]!, page["LastEvaluatedKey"].Scalar("sk")));
    }

    [Fact]
    public void Segments_of_a_scan_share_the_items_between_them()
    {
        using TestEngine engine = new TestEngine().WithTable();
        string[] keys = [.. Enumerable.Range(0, 200).Select(i => $"{i:D3}")];
        foreach (string pk in keys) engine.Put(new { pk, sk = "s" });
        string[][] segments = [.. Enumerable.Range(0, 7).Select(segment => AllPages("pk", after =>
            engine.Call("Scan", new { TableName, Segment = segment, TotalSegments = 7, Limit = 9, ExclusiveStartKey = after })))];
        Assert.All(segments, Assert.NotEmpty);
        Assert.Equal(keys, segments.SelectMany(segment => segment).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_query_examines_only_its_own_range()
    {
        using TestEngine engine = new TestEngine().WithTable();
        for (int i = 0; i < 100; i++) engine.Put(new { pk = $"{i % 10}", sk = $"{i / 10}" });
        Assert.Equal(3, (int)engine.Query("pk = :p AND sk > :s", new { p = "4", s = "6" })["ScannedCount"]!);
    }

    [Theory]
    [InlineData("pk = :v OR sk = :v", "Invalid operator used in KeyConditionExpression: OR")]
    [InlineData("pk = :v AND sk <> :v", "Invalid operator used in KeyConditionExpression: <>")]
    [InlineData("pk > :v", "Query key condition not supported")]
    [InlineData("pk = :v AND n = :v", "missed key schema element: sk")]
    [InlineData("pk = :v AND sk > :v AND sk < :v", "one condition per key")]
    [InlineData("pk.x = :v", "nested attributes")]
    public void A_key_condition_that_no_key_can_answer_is_refused(string condition, string message)
    {
        using TestEngine engine = new TestEngine().WithTable();
        Refused.AsInvalid(message, () => engine.Query(condition, new { v = "a" }));
    }

    [Fact]
    public void A_query_refuses_a_foreign_start_key_a_wrong_type_and_a_filter_on_its_key()
    {
        using TestEngine engine = new TestEngine().WithTable();
        Refused.AsInvalid("outside query boundaries", () => engine.Query("pk = :p", new { p = "a" }, after: KeyOf("b")));
        Refused.AsInvalid("range key predicate", () => engine.Query("pk = :p AND sk < :p", new { p = "a" }, after: KeyOf("a", "z")));
        Refused.AsInvalid("starting key is invalid", () => engine.Query("pk = :p", new { p = "a" }, after: Attributes(new { pk = "a" })));
        Refused.AsInvalid("does not match schema type", () => engine.Query("pk = :p", new { p = 1 }));
        Refused.AsInvalid("Primary key attribute: sk", () => engine.Call("Query", new
        {
            TableName,
            KeyConditionExpression = "pk = :p",
            FilterExpression = "sk = :p",
            ExpressionAttributeValues = ValueMap(new { p = "a" }),
        }));
    }

    internal static string[] AllPages(string attribute, Func<JsonNode?, JsonNode> readPage)
    {
        List<string> found = [];
        JsonNode? after = null;
        do
        {
            JsonNode page = readPage(after);
            found.AddRange(page.Column(attribute));
            after = page["LastEvaluatedKey"];
        }
        while (after is not null);
        return [.. found];
    }

    private static void CheckRanges<T>(string type, Func<Random, T> draw, Comparison<T> compare, Func<T, T, bool>? startsWith)
    {
        using TestEngine engine = new TestEngine().WithTable($"pk:S sk:{type}");
        var random = new Random(7);
        T[] keys = [.. new SortedSet<T>(Enumerable.Range(0, 60).Select(_ => draw(random)), Comparer<T>.Create(compare))];
        foreach ((int rank, T sk) in keys.Index())
        {
            engine.Put(new { pk = "p", sk, rank });
            engine.Put(new { pk = "p\0", sk, rank = -1 });
        }

        for (int round = 0; round < 25; round++)
        {
            T a = round % 2 == 0 ? draw(random) : keys[random.Next(keys.Length)], b = draw(random);
            Check("sk = :a", new { p = "p", a }, key => compare(key, a) == 0);
            Check("sk < :a", new { p = "p", a }, key => compare(key, a) < 0);
            Check("sk <= :a", new { p = "p", a }, key => compare(key, a) <= 0);
            Check(":a < sk", new { p = "p", a }, key => compare(key, a) > 0);
            Check("sk >= :a", new { p = "p", a }, key => compare(key, a) >= 0);
            if (compare(a, b) <= 0) Check("sk BETWEEN :a AND :b", new { p = "p", a, b }, key => compare(key, a) >= 0 && compare(key, b) <= 0);
            if (startsWith is not null) Check("begins_with(sk, :a)", new { p = "p", a }, key => startsWith(key, a));
        }

        void Check(string condition, object values, Func<T, bool> holds)
        {
            bool forward = random.Next(2) == 0;
            IEnumerable<string> expected = keys.Index().Where(key => holds(key.Item)).Select(key => $"{key.Index}");
            Assert.Equal(
                forward ? expected : expected.Reverse(),
                AllPages("rank", after => engine.Query($"pk = :p AND {condition}", values, forward: forward, limit: 13, after: after)));
        }
    }
}
