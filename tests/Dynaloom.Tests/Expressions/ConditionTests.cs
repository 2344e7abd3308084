using Dynaloom.Tests.Models;

namespace Dynaloom.Tests.Expressions;

public sealed class ConditionTests : ShopTest
{
    [Fact]
    public async Task Null_matches_both_absent_and_NULL_and_no_clause_is_dropped()
    {
        await Db.Orders.PutManyAsync([NewOrder(1), NewOrder(2), NewOrder(3) with { Note = "x" }, NewOrder(4) with { Note = "y" }]);
        var second = (await RawItemsAsync(Db.Orders)).Single(item => item["orderId"].Equals("o2"));
        await PutRawAsync(Db.Orders, new DynamoItem(second) { ["note"] = DynamoValue.Null });

        Assert.Equal(["o1", "o2", "o3"], await Db.Orders.Query("c1").Where(o => o.Note == null || o.Note == "x").Select(o => o.OrderId).ToListAsync());
        Assert.Equal(["o1"], await Db.Orders.Query("c1").Where(o => o.Note.NotExists()).Select(o => o.OrderId).ToListAsync());
    }

    [Fact]
    public async Task A_condition_that_folds_to_false_matches_nothing_and_sends_nothing()
    {
        await StoreOrdersAsync(2);
        Address? filter = null;

        Assert.Empty(await Db.Orders.Query("c1").Where(o => o.OrderId.In()).ToListAsync());
        Assert.Empty((await Db.Orders.Scan().Where(o => filter != null && o.ShipTo.City == filter!.City).PageAsync(5)).Items);
        Assert.Empty(Requests.Actions);
        Assert.Equal(2, await Db.Orders.Query("c1").Where(o => filter == null || o.ShipTo.City == filter!.City).CountAsync());
    }

    [Fact]
    public async Task In_takes_more_values_than_DynamoDB_s_hundred_and_refuses_what_cannot_fit()
    {
        await StoreOrdersAsync(5);
        IEnumerable<decimal> From3(int count) => Enumerable.Range(3, count).Select(number => (decimal)number);

        Assert.Equal(2, await Db.Orders.Query("c1").Where(o => o.Total.In(From3(500))).CountAsync());
        await Assert.ThrowsAsync<InvalidExpressionException>(() => Db.Orders.Query("c1").Where(o => o.Total.In(From3(1000))).CountAsync());
        Assert.Throws<InvalidExpressionException>(() => Db.Orders.Fields.Total.In(From3(int.MaxValue - 3)));
        Assert.Throws<InvalidExpressionException>(() => From3(100_000).Aggregate(Condition.False, (any, total) => any | Db.Orders.Fields.Total == total));
    }

    [Fact]
    public void Names_and_values_are_declared_once()
    {
        var json = Db.Orders.Scan().Where(o => o.Total > 5 && o.Total != 5.0m && o.Lines[0].Price < 5).Explain().Requests[0].Json!;

        Assert.Equal((1, 1), (json.AsSpan().Count("\"total\""), json.AsSpan().Count("{\"N\":\"5\"}")));
    }

    [Fact]
    public void A_condition_on_another_entity_s_fields_is_refused()
    {
        var onCustomer = Db.Customers.Fields.Name == "Ada";

        Assert.Contains("Customer", Assert.Throws<InvalidExpressionException>(() => Db.Orders.Scan().Where(onCustomer)).Message);
        Assert.Throws<InvalidExpressionException>(() => onCustomer & Db.Orders.Fields.Total > 1);
    }
}
