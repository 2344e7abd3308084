using System.Numerics;

namespace Dynaloom.Embedded.Tests;

public sealed class ValueTests : IDisposable
{
    private readonly TestEngine _engine = new TestEngine().WithTable();

    public void Dispose() => _engine.Dispose();

    [Fact]
    public void Every_type_comes_back_as_it_was_put()
    {
        var item = new
        {
            pk = "a\0\"\\\n😀",
            sk = "s",
            empty = "",
            bytes = new byte[] { 0, 255 },
            yes = true,
            nothing = (object?)null,
            strings = SS("b", "a"),
            numbers = JsonNode.Parse("""{"NS":["1","-2.5"]}"""),
            blobs = JsonNode.Parse("""{"BS":["AA==",""]}"""),
            nested = new { list = new object[] { 1, "x", new { }, Array.Empty<object>() } },
        };
        _engine.Put(item);
        AssertItem(item, _engine.Get(item.pk));
    }

    [Theory]
    [InlineData("007.50", "7.5")]
    [InlineData("-0.0", "0")]
    [InlineData("+.5", "0.5")]
    [InlineData("12E-4", "0.0012")]
    [InlineData("1.2e+3", "1200")]
    [InlineData("0E999999999999999999999", "0")]
    [InlineData("99999999999999999999999999999999999999000", "99999999999999999999999999999999999999000")]
    public void A_number_comes_back_trimmed(string given, string stored)
    {
        _engine.Put(new { pk = "a", sk = "s", n = N(given) });
        Assert.Equal(stored, _engine.Get("a").Scalar("n"));
    }

    [Theory]
    [InlineData("", "cannot be converted")]
    [InlineData("NaN", "cannot be converted")]
    [InlineData(" 1", "cannot be converted")]
    [InlineData("1e", "cannot be converted")]
    [InlineData("1.2.3", "cannot be converted")]
    [InlineData("1.00000000000000000000000000000000000001", "38 significant digits")]
    [InlineData("10E125", "overflow")]
    [InlineData("1E99999999999999999999", "overflow")]
    [InlineData("0.9E-130", "underflow")]
    public void A_number_that_DynamoDB_cannot_hold_is_refused(string number, string message) =>
        Refused.AsInvalid(message, () => _engine.Put(new { pk = "a", sk = "s", n = N(number) }));

    [Fact]
    public void Sums_are_exact_to_38_digits()
    {
        var random = new Random(1);
        for (int round = 0; round < 200; round++)
        {
            BigInteger left = Draw(), right = Draw();
            _engine.Update("a", "SET n = :left - :right", new { left = N($"{left}E-20"), right = N($"{right}E-20") });
            Assert.Single(_engine.Scan("n = :expected", new { expected = N($"{left - right}E-20") }).Column("n"));
        }
        Refused.AsInvalid("38 significant digits", () => _engine.Update("a", "SET n = :big + :small", new { big = N("1E30"), small = N("1E-30") }));

        BigInteger Draw() => (new BigInteger(random.NextInt64(long.MinValue, long.MaxValue)) * random.NextInt64((long)1e17)) + random.Next(10);
    }

    [Fact]
    public void Equal_numbers_are_duplicates_in_a_set() =>
        Refused.AsInvalid("duplicates", () => _engine.Put(new { pk = "a", sk = "s", n = JsonNode.Parse("""{"NS":["1","1.0"]}""") }));

    [Fact]
    public void An_item_may_have_409600_bytes_and_no_more()
    {
        const int Overhead = 3 + 3 + 1; // pk, sk and the name "d"
        _engine.Put(new { pk = "a", sk = "s", d = new string('x', 409_600 - Overhead) });
        Refused.AsInvalid("Item size has exceeded", () => _engine.Put(new { pk = "a", sk = "s", d = new string('x', 409_600 - Overhead - 1) + "é" }));
        Refused.AsInvalid("Item size to update has exceeded", () => _engine.Update("a", "SET e = :empty", new { empty = "" }));
    }

    [Fact]
    public void A_scalar_may_lie_in_31_containers_and_no_more()
    {
        _engine.Put(new { pk = "a", sk = "s", deep = Nest(31), shallow = new { } });
        Refused.AsInvalid("Nesting Levels", () => _engine.Put(new { pk = "a", sk = "s", deep = Nest(32) }));
        Refused.AsInvalid("Nesting Levels", () => _engine.Update("a", "SET shallow.copied = deep"));

        static object Nest(int depth) => depth == 0 ? 1 : new[] { Nest(depth - 1) };
    }

    [Fact]
    public void Key_values_have_their_own_limits()
    {
        _engine.Put(new { pk = new string('p', 2048), sk = new string('s', 1024) });
        Refused.AsInvalid("Size of hashkey", () => _engine.Put(new { pk = new string('p', 2049), sk = "s" }));
        Refused.AsInvalid("range keys", () => _engine.Get("p", new string('é', 513)));
        Refused.AsInvalid("empty string", () => _engine.Get(""));
        Refused.AsInvalid("Type mismatch for key sk", () => _engine.Put(new { pk = "p", sk = 1 }));
    }
}
