using System.Globalization;

namespace Dynaloom.Tests.Writes;

[Entity(PartitionKey = "GAUGE#{Id}")]
public sealed record Gauge(string Id, decimal Money = 0, double Level = 0, float Share = 0, uint Left = 0, uint Used = 0, [Version] int Version = 0);

[Entity]
[GlobalIndex("ByPoints", PartitionProperties = [nameof(Game)], SortProperties = [nameof(Points)])]
public sealed record Score([PartitionKey] string Player, string Game, double Points);

[DynamoTable("gauges", typeof(Gauge))]
[DynamoTable("scores", typeof(Score))]
public sealed partial class GaugeDb(DynamoConnection connection, DynamoDatabaseOptions? options = null) : DynamoDatabase(connection, options);

/// <summary>DynamoDB's numbers are wider and finer than .NET's, and no write may leave one that cannot be read or compared.</summary>
public sealed class RoundedNumberTests() : DatabaseTest<GaugeDb>((connection, options) => new GaugeDb(connection, options))
{
    private static readonly GaugeKey Key = new("g");

    [Theory]
    [InlineData("1000")]
    [InlineData("1000000000000000")]
    public async Task Interest_with_more_digits_than_a_decimal_holds_adds_as_in_CSharp(string start)
    {
        TestServer.Needs(Feature.ExactSums);
        var (balance, interest) = (decimal.Parse(start, CultureInfo.InvariantCulture), 1000m * 0.05m / 12m);
        await Db.Gauges.PutAsync(new Gauge("g", balance));

        Assert.Equal(balance + interest, (await Db.Gauges.UpdateAsync(Key, g => g.Money += interest)).Money);
        Assert.Equal(balance + interest, Assert.Single(await Db.Gauges.Scan().ToListAsync()).Money);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Taking_out_the_balance_that_was_read_leaves_zero(int thirds)
    {
        await Db.Gauges.PutAsync(new Gauge("g", 100));
        var balance = (await Db.Gauges.UpdateAsync(Key, g => g.Money += thirds / 3m)).Money;

        Assert.Equal(0, (await Db.Gauges.Update(Key, g => g.Money -= balance).If(g => g.Money >= balance).ExecuteAsync()).Money);
    }

    [Fact]
    public async Task Any_stored_number_compares_as_the_value_that_it_reads_as()
    {
        var random = new Random(4);
        for (var round = 0; round < TestServer.Cases(300, 20); round++)
        {
            var stored = NearATie(random);
            await PutRawAsync(Db.Gauges, new DynamoItem { ["pk"] = "GAUGE#g", ["money"] = stored, ["level"] = stored, ["share"] = stored });
            var (read, fields) = ((await Db.Gauges.GetAsync(Key))!, Db.Gauges.Fields);

            var matches = Only(fields.Money, read.Money) & Only(fields.Level, read.Level) & Only(fields.Share, read.Share)
                & fields.Level != Math.BitIncrement(read.Level) & fields.Level > Math.BitDecrement(read.Level) & fields.Share < MathF.BitIncrement(read.Share);

            Assert.True(await Db.Gauges.Scan().Where(matches).AnyAsync(), stored.ToString());
        }
    }

    [Theory]
    [InlineData("0")]
    [InlineData("5")]
    [InlineData("-5")]
    [InlineData("8")]
    [InlineData("-8")]
    [InlineData("-1")]
    [InlineData("0.001")]
    [InlineData("7.9228162514264337593543950")]
    [InlineData("-7.9228162514264337593543951")]
    public async Task A_short_decimal_equals_exactly_the_stored_numbers_that_read_as_it(string text)
    {
        TestServer.Needs(Feature.ExactSums);
        var value = decimal.Parse(text, CultureInfo.InvariantCulture);
        string[] distances = ["4.99E-29", "5E-29", "5.01E-29", "4.99E-28", "5E-28", "5.01E-28"];
        foreach (var distance in distances.SelectMany(size => new[] { size, "-" + size }))
            await PutRawAsync(Db.Gauges, new DynamoItem { ["pk"] = $"GAUGE#{distance}", ["money"] = value + DynamoNumber.Parse(distance) });
        var readAsValue = (await Db.Gauges.Scan().ToListAsync()).Where(gauge => gauge.Money == value).Select(gauge => gauge.Id).ToHashSet();

        var matched = await Db.Gauges.Scan().Where(gauge => gauge.Money == value).ToListAsync();

        Assert.NotEmpty(readAsValue);
        Assert.Equal(readAsValue, matched.Select(gauge => gauge.Id).ToHashSet());
    }

    [Fact]
    public async Task A_value_just_read_equals_itself_in_a_write_s_condition_and_in_an_index_s_key()
    {
        await Db.Scores.PutAsync(new Score("ada", "chess", 1.0 / 3));
        var seen = (await Db.Scores.UpdateAsync(new("ada"), s => s.Points += 1000)).Points;
        var board = Db.Scores.ByPoints("chess");

        var counts = await Task.WhenAll(
            board.Points(seen).CountAsync(), board.Points(p => p >= seen).CountAsync(), board.Points(p => p <= seen).CountAsync(),
            board.Points(p => p < seen).CountAsync(), board.Points(p => p > seen && p < 2000).CountAsync());

        Assert.Equal([1, 1, 1, 0, 0], counts);
        Assert.Equal(0, (await Db.Scores.Update(new("ada"), s => s.Points = 0).If(s => s.Points == seen).ExecuteAsync()).Points);
    }

    [Fact]
    public async Task Arithmetic_that_would_leave_its_type_is_refused()
    {
        var stored = await Db.Gauges.PutAsync(new Gauge("g", decimal.MaxValue, Share: float.MaxValue, Left: 3_000_000_000, Used: 4_000_000_000));
        Action<GaugeUpdate>[] overflows =
        [
            g => g.Money += 7.9228162514264337593543950335m,
            g => g.Money += 1, g => g.Money = g.Money + g.Money, g => g.Share += float.MaxValue,
            g => g.Left = g.Left - g.Used, g => g.Left = g.Left + g.Used, g => g.Left = 5u - g.Used, g => g.Left = g.Used + 300_000_000u,
        ];

        foreach (var overflow in overflows)
            await Assert.ThrowsAsync<EntityValidationException>(() => Db.Gauges.UpdateAsync(Key, overflow));

        Assert.Equal(stored, await Db.Gauges.GetAsync(Key));
        Assert.Equal((1_000_000_000u, 4_000_000_001u), await Db.Gauges.UpdateAsync(Key, g => { g.Left = g.Used - g.Left; g.Used++; }) is var g ? (g.Left, g.Used) : default);
    }

    [Fact]
    public async Task A_version_does_not_outgrow_its_type()
    {
        await PutRawAsync(Db.Gauges, new DynamoItem { ["pk"] = "GAUGE#g", ["version"] = int.MaxValue });
        var last = (await Db.Gauges.GetAsync(Key))!;

        await Assert.ThrowsAsync<EntityValidationException>(() => Db.Gauges.UpdateAsync(Key, g => g.Left = 1));
        await Assert.ThrowsAsync<EntityValidationException>(() => Db.Gauges.Update(Key, g => g.Left = 1).IfVersion(last.Version).ExecuteAsync());
        await Assert.ThrowsAsync<EntityValidationException>(() => Db.Gauges.ReplaceAsync(last));
        await Assert.ThrowsAsync<EntityValidationException>(() => Db.Gauges.PutAsync(last));
    }

    private static Condition Only<T>(OrderedField<T> field, T value) =>
        field == value & field >= value & field <= value & !(field < value) & !(field > value) & field.Between(value, value);

    /// <summary>A number whose digits end about where a float's, a double's or a decimal's do, often in a 5 or a run of 9s.</summary>
    private static DynamoNumber NearATie(Random random)
    {
        var digits = string.Concat(Enumerable.Range(0, random.OneOf(1, 7, 16, 27, 28, 29)).Select(_ => random.Next(1, 10)));
        var tail = random.OneOf("", "5", "49999999", "50000001", new string('9', 38 - digits.Length));
        return DynamoNumber.Parse($"{random.OneOf("", "-")}0.{digits}{tail}E{random.Next(-3, 12)}");
    }
}
