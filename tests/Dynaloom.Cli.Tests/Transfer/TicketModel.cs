using System.Diagnostics;

namespace Dynaloom.Cli.Tests.Transfer;

/// <summary>A ticket's note can tell the model to stop the import.</summary>
[Entity(PartitionKey = "TICKET#{Id}", SortKey = "TICKET")]
public sealed record Ticket(int Id, string? Note)
{
    public const string Kill = "kill";
    public const string Cancel = "cancel";
    public const string Fail = "fail";
    public const string FollowUp = "follow up";

    public void Obey()
    {
        if (Note == Kill)
            Process.GetCurrentProcess().Kill();
        if (Note == Cancel)
            throw new OperationCanceledException();
        if (Note == Fail)
            throw new NotSupportedException();
    }
}

/// <summary>Obeys a ticket before it is written.</summary>
[DynamoTable("tickets", typeof(Ticket))]
public sealed partial class TicketDb(DynamoConnection connection) : DynamoDatabase(connection)
{
    protected override void Configure(DatabaseConfiguration configuration) => configuration.Entity(Tickets).Validate(ticket =>
    {
        ticket.Obey();
        return [];
    });
}

/// <summary>Obeys a ticket once it is told that the ticket is written.</summary>
[DynamoTable("tickets", typeof(Ticket))]
public sealed partial class HookedTicketDb(DynamoConnection connection) : DynamoDatabase(connection)
{
    protected override void Configure(DatabaseConfiguration configuration) => configuration.Entity(Tickets).AfterWrite(async (written, token) =>
    {
        written.Item!.Obey();
        if (written.Item.Note == Ticket.FollowUp)
            await Tickets.CreateAsync(new Ticket(written.Item.Id + 1, Note: null), token);
    });
}

[Entity(PartitionKey = "MEMO#{Id}")]
public sealed record Memo(string Note, [Generated(GeneratedValue.UuidV7)] Guid Id = default);

/// <summary>Obeys a memo as it would a ticket.</summary>
[DynamoTable("memos", typeof(Memo))]
public sealed partial class MemoDb(DynamoConnection connection) : DynamoDatabase(connection)
{
    protected override void Configure(DatabaseConfiguration configuration) => configuration.Entity(Memos).Validate(memo =>
    {
        new Ticket(0, memo.Note).Obey();
        return [];
    });
}
