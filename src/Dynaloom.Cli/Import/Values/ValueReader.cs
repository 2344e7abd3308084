using System.Globalization;
using System.Text.Json;
using Dynaloom.Cli.Common;
using Dynaloom.Cli.Formats;
using Dynaloom.Tooling;

namespace Dynaloom.Cli.Import;

/// <summary>Turns a cell or a JSON value into the plain form of its type. A blank, where the type is not text, is no value.</summary>
internal sealed class ValueReader(Spelling spelling, bool isRaw)
{
    public static readonly JsonDocumentOptions JsonOptions = new()
    {
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = JsonRecords.Lenient.MaxDepth,
    };

    private readonly ScalarReader _scalars = new(spelling, isRaw);

    /// <summary>A value for a message, cut short.</summary>
    public static string Quote(string text, int most = 60) => $"'{Printable.Cut(text, most)}'";

    public DynamoValue? FromText(string text, ValueShape shape)
    {
        if (shape.Kind is not (ValueKind.Any or >= ValueKind.List))
            return _scalars.Read(text, shape);
        if (string.IsNullOrWhiteSpace(text))
            return shape.Kind == ValueKind.Any ? (DynamoValue)text : (DynamoValue?)null;
        if (shape is { Kind: ValueKind.List or ValueKind.Set, Element.Kind: < ValueKind.List } && text.AsSpan().TrimStart()[0] != '[')
        {
            // With a decimal comma about, 1,5 is not two numbers for sure.
            char separator = ";|\n".FirstOrDefault(text.Contains, shape.Element.Kind == ValueKind.Number ? ';' : ',');
            string[] parts = text.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            return Elements(parts, part => FromText(part, shape.Element));
        }

        try
        {
            using JsonDocument json = JsonDocument.Parse(text, JsonOptions);
            return json.RootElement.ValueKind == JsonValueKind.String && shape.Kind != ValueKind.Any
                ? throw Mismatch(text, shape)
                : FromJson(json.RootElement, shape);
        }
        catch (JsonException error)
        {
            return shape.Kind == ValueKind.Any && text.AsSpan().TrimStart()[0] is not ('{' or '[')
                ? text
                : throw new RowException($"{Quote(text)} is not JSON, which a list or an object in a cell must be. {JsonRecords.Reason(error)}");
        }
    }

    public DynamoValue? FromJson(JsonElement json, ValueShape shape)
    {
        try
        {
            return (json.ValueKind, shape.Kind) switch
            {
                (JsonValueKind.Null, _) or (_, ValueKind.Any) or (JsonValueKind.Object, ValueKind.Binary) => TaggedJson.Read(json),
                (JsonValueKind.String, _) => FromText(json.GetString()!, shape),
                (JsonValueKind.Number, ValueKind.Number or ValueKind.WholeNumber) => DynamoValue.FromJson(json),
                (JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False, < ValueKind.List) => _scalars.Read(json.GetRawText(), shape),
                (JsonValueKind.Array, ValueKind.List or ValueKind.Set) => Elements(json.EnumerateArray(), element => FromJson(element, shape.Element!)),
                (JsonValueKind.Object, ValueKind.Set) when TaggedJson.Read(json) is { Type: >= DynamoType.TextSet } set => set,
                (JsonValueKind.Object, ValueKind.Dictionary or ValueKind.Record) => Members(json, shape),
                _ => throw Mismatch(json.GetRawText(), shape),
            };
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException)
        {
            throw new RowException(error.Message);
        }
    }

    private static RowException Mismatch(string text, ValueShape shape) => new($"{Quote(text)} is not " + shape.Kind switch
    {
        ValueKind.List or ValueKind.Set => "a list.",
        ValueKind.Dictionary or ValueKind.Record => "an object.",
        _ => "a single value.",
    });

    private static DynamoValue Elements<T>(IEnumerable<T> elements, Func<T, DynamoValue?> read) =>
        DynamoValue.List(elements.Select((element, index) => At(string.Create(CultureInfo.InvariantCulture, $"[{index}]"), () => read(element))!));

    private static DynamoValue? At(string step, Func<DynamoValue?> read)
    {
        try
        {
            return read();
        }
        catch (RowException error)
        {
            throw error.Inside(step);
        }
    }

    private DynamoItem Members(JsonElement json, ValueShape shape)
    {
        var texts = new DynamoItem(json.EnumerateObject().Where(member => member.Value.ValueKind == JsonValueKind.String)
            .Select(member => KeyValuePair.Create(member.Name, (DynamoValue)member.Value.GetString())));
        IReadOnlyList<PropertyShape> properties = shape.PropertiesOf(texts);
        var map = new DynamoItem();
        foreach (JsonProperty member in json.EnumerateObject())
        {
            PropertyShape? property = Names.Find(properties, member.Name);
            if ((shape.Element ?? property?.Shape) is not { } inner)
            {
                if (!spelling.IgnoresUnknown)
                    throw new RowException($"There is no such property. There are: {Names.List(properties)}. --ignore-unknown drops it.", member.Name);
            }
            else if (property?.IsComputed != true && At(member.Name, () => FromJson(member.Value, inner)) is { } value
                && !map.TryAdd(property?.StoredName ?? member.Name, value))
            {
                throw new RowException("It is given twice, under two spellings.", member.Name);
            }
        }

        return map;
    }
}
