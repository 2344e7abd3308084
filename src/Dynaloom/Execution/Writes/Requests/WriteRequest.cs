using Dynaloom.CompilerServices;
using Dynaloom.Expressions;
using Dynaloom.Keys;
using Dynaloom.Wire;

namespace Dynaloom.Writes;

internal enum RequestKind
{
    Put,
    Update,
    Delete,
    ConditionCheck,
}

/// <summary>Which item a write's reply is to hold.</summary>
internal enum ReplyItem
{
    None,
    Old,
    New,
}

/// <summary>One action on one item, which renders itself alone, in a transaction or in a batch.</summary>
internal sealed record WriteRequest(RequestKind Kind, string Table)
{
    // An update that changes nothing must still check its condition, and a transaction takes none without an expression.
    private static readonly UpdateAction[] NoChange = [new(UpdateVerb.Remove, new AttributePath("$none"))];

    public EntityModel? Model { get; init; }

    public ItemKey Key { get; init; }

    /// <summary>What a put writes.</summary>
    public object? Entity { get; init; }

    /// <summary>In place of a model's entity or key: the item of a put, or the key of anything else.</summary>
    public DynamoItem? Raw { get; init; }

    public IReadOnlyList<UpdateAction> Actions { get; init; } = [];

    public Condition Condition { get; init; } = Condition.True;

    public string Action => Kind switch
    {
        RequestKind.Put => "PutItem",
        RequestKind.Update => "UpdateItem",
        RequestKind.Delete => "DeleteItem",
        _ => TransactionRequest.Action,
    };

    public void WriteAlone(WireWriter writer, ReplyItem wanted = ReplyItem.None)
    {
        writer.BeginObject();
        WriteMembers(writer);
        writer.WriteMember("\"ReturnValues\":"u8, wanted switch
        {
            ReplyItem.Old => "ALL_OLD",
            ReplyItem.New => "ALL_NEW",
            _ => null,
        });
        writer.EndObject();
    }

    public void WriteInTransaction(WireWriter writer)
    {
        writer.WriteRaw(Kind switch
        {
            RequestKind.Put => "{\"Put\":"u8,
            RequestKind.Update => "{\"Update\":"u8,
            RequestKind.Delete => "{\"Delete\":"u8,
            _ => "{\"ConditionCheck\":"u8,
        });
        WriteAlone(writer);
        writer.EndObject();
    }

    public void WriteInBatch(WireWriter writer)
    {
        writer.WriteRaw(Kind == RequestKind.Put ? "{\"PutRequest\":{"u8 : "{\"DeleteRequest\":{"u8);
        WriteItemOrKey(writer);
        writer.EndObject();
        writer.EndObject();
    }

    private void WriteMembers(WireWriter writer)
    {
        writer.WriteMember("\"TableName\":"u8, Table);
        WriteItemOrKey(writer);
        if (Kind != RequestKind.Update && Condition.Rendered is { } rendered)
        {
            writer.WriteRaw(rendered);
            return;
        }

        var start = writer.Length + 1;
        var expressions = ExpressionWriter.Rent();
        expressions.Write(writer, Kind == RequestKind.Update && Actions.Count == 0 ? NoChange : Actions);
        expressions.Write(writer, "\"ConditionExpression\":"u8, Condition);
        try
        {
            expressions.Finish(writer);
        }
        catch (ValueException error)
        {
            throw new InvalidItemException(Model?.Name ?? "item", Model is null ? null : Key.ToString(), "", error.Message);
        }

        if (Condition == Condition.True)
            return;

        writer.WriteRaw("\"ReturnValuesOnConditionCheckFailure\":\"ALL_OLD\""u8);
        if (Kind != RequestKind.Update && (Condition == Model?.Conditions.KnownSchema || Condition == Model?.Conditions.Absent))
            Condition.Rendered = writer.Written[start..].ToArray();
    }

    private void WriteItemOrKey(WireWriter writer)
    {
        writer.WriteRaw(Kind == RequestKind.Put ? "\"Item\":"u8 : "\"Key\":"u8);
        if (Raw is not null)
            ValueWire.WriteItem(writer, Raw);
        else if (Kind == RequestKind.Put)
            Model!.Writer.Write(writer, Entity!, Key);
        else
            Model!.Writer.WriteKey(writer, Key);
    }
}
