using Dynaloom.Tests.Models;

namespace Dynaloom.Tests.Support;

public abstract class ShopTest() : DatabaseTest<ShopDb>((connection, options) => new ShopDb(connection, options))
{
    protected static readonly DateTimeOffset Day = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Order <paramref name="number"/> is placed that many hours into the day, and has that total.</summary>
    protected static Order NewOrder(int number = 1, string customer = "c1") =>
        new() { CustomerId = customer, OrderId = $"o{number}", PlacedAt = Day.AddHours(number), Total = number };

    protected async Task<OrderKey> StoreAsync(Order order)
    {
        var key = OrderKey.Of(await Db.Orders.PutAsync(order));
        Requests.Clear();
        return key;
    }

    protected async Task<Order[]> StoreOrdersAsync(int count)
    {
        var orders = Enumerable.Range(0, count).Select(number => NewOrder(number)).ToArray();
        await Db.Orders.PutManyAsync(orders);
        Requests.Clear();
        return orders;
    }
}
