using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Dynaloom.Embedded;

/// <summary>DynamoDB's first round of validation: the shape of each member, with all violations reported together.</summary>
internal sealed class Constraints
{
    private const int MaxReported = 10;
    private static readonly SearchValues<char> NameCharacters = SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-");

    private readonly Input _input;
    private readonly string _path;
    private readonly List<string> _violations;

    public Constraints(Input input) : this(input, "", []) { }

    private Constraints(Input input, string path, List<string> violations) => (_input, _path, _violations) = (input, path, violations);

    /// <summary>Checks the table's name, which DynamoDB reports before and without anything else.</summary>
    public static Constraints ForTable(Input input)
    {
        var constraints = new Constraints(input);
        constraints.TableName().ThrowIfViolated();
        return constraints;
    }

    public Constraints TableName(string member = "TableName") =>
        _input.String(member) is { } name && Arns.IsArn(name) ? Length(member, 1, 1024) : Required(member).Name(member);

    public Constraints Name(string member) => _input.String(member) is { } name ? Name(member, name) : this;

    public Constraints Name(string member, string name)
    {
        if (name.Length == 0) return Violate(member, "''", "have length greater than or equal to 1");
        if (name.AsSpan().ContainsAnyExcept(NameCharacters)) Violate(member, Quote(name), "satisfy regular expression pattern: [a-zA-Z0-9_.-]+");
        if (name.Length < 3) Violate(member, Quote(name), "have length greater than or equal to 3");
        if (name.Length > 255) Violate(member, Quote(name), "have length less than or equal to 255");
        return this;
    }

    public Constraints Required(string member) => _input.Has(member) ? this : Violate(member, "null", "not be null");

    public Constraints OneOf(string member, params ReadOnlySpan<string> allowed) => _input.String(member) is { } value && !allowed.Contains(value)
        ? Violate(member, Quote(value), $"satisfy enum value set: [{string.Join(", ", allowed)}]")
        : this;

    public Constraints Range(string member, long min, long max = int.MaxValue) => _input.Integer(member) switch
    {
        { } value when value < min => Violate(member, $"'{value}'", $"have value greater than or equal to {min}"),
        { } value when value > max => Violate(member, $"'{value}'", $"have value less than or equal to {max}"),
        _ => this,
    };

    /// <summary>Checks the length of a string or a list.</summary>
    public Constraints Length(string member, int min, int max = int.MaxValue, Func<Input, string>? describeElement = null)
    {
        if (_input[member] is not { } value) return this;
        bool isList = value.ValueKind == JsonValueKind.Array;
        int length = isList ? value.GetArrayLength() : value.ReadString().Length;
        if (length >= min && length <= max) return this;
        string shown = !isList ? Errors.Excerpt(value.ReadString())
            : describeElement is null ? Describe(value)
            : $"[{string.Join(", ", _input.Objects(member).Take(MaxReported).Select(describeElement))}]";
        return Violate(member, $"'{shown}'", length < min ? $"have length greater than or equal to {min}" : $"have length less than or equal to {max}");
    }

    public Constraints Capacity() => OneOf("ReturnConsumedCapacity", "INDEXES", "TOTAL", "NONE");

    public Constraints Metrics() => OneOf("ReturnItemCollectionMetrics", "SIZE", "NONE");

    public Constraints OldItemOnFailure() => OneOf("ReturnValuesOnConditionCheckFailure", "ALL_OLD", "NONE");

    public Constraints Within(string member, Action<Constraints> check)
    {
        if (_input.Object(member) is { } inner) check(new Constraints(inner, PathOf(member) + ".", _violations));
        return this;
    }

    public Constraints Each(string member, Action<Constraints> check)
    {
        int position = 0;
        foreach (Input element in _input.Objects(member)) check(new Constraints(element, $"{PathOf(member)}.{++position}.member.", _violations));
        return this;
    }

    /// <summary>Adds a violation that DynamoDB words in its own way.</summary>
    public Constraints Add(string violation)
    {
        if (_violations.Count < MaxReported) _violations.Add(violation);
        return this;
    }

    public void ThrowIfViolated()
    {
        if (_violations.Count == 0) return;
        throw Errors.Validation($"{_violations.Count} validation error{(_violations.Count == 1 ? "" : "s")} detected: {string.Join("; ", _violations)}");
    }

    public static string Describe(JsonElement list) => $"[{Errors.Excerpt(Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(list)[1..^1]).Trim())}]";

    private Constraints Violate(string member, string value, string rule) =>
        Add($"Value {value} at '{PathOf(member)}' failed to satisfy constraint: Member must {rule}");

    private string PathOf(string member) => $"{_path}{char.ToLowerInvariant(member[0])}{member[1..]}";

    private static string Quote(string value) => $"'{Errors.Excerpt(value)}'";
}
