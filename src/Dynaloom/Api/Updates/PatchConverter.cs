using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Dynaloom.CompilerServices;

namespace Dynaloom.Updates;

/// <summary>A patch knows its own type argument, so no generic type is made at run time.</summary>
internal interface IPatch
{
    JsonConverter CreateConverter();
}

/// <summary>Reads and writes a patch by its entity's JSON contract: the same names, converters and number handling.</summary>
internal sealed class PatchConverter<TEntity> : JsonConverter<Patch<TEntity>>
{
    private Dictionary<string, Member>? _members;

    public override bool CanConvert(Type typeToConvert) => typeof(Patch<TEntity>).IsAssignableFrom(typeToConvert);

    public override Patch<TEntity> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
            throw new JsonException("A patch is an object.");

        var patch = new BoundPatch();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var member = MembersIn(options).GetValueOrDefault(reader.GetString()!)
                ?? throw new JsonException($"The patch names a property that {typeof(TEntity).Name} does not have.");
            if (!options.AllowDuplicateProperties && patch.IsSupplied(member.Name))
                throw new JsonException($"The patch sets {member.Name} twice.");

            reader.Read();
            patch.Supplied[member.Name] = JsonSerializer.Deserialize(ref reader, member.Contract);
        }

        return patch;
    }

    public override void Write(Utf8JsonWriter writer, Patch<TEntity> value, JsonSerializerOptions options)
    {
        if (!value.HoldsValues)
            throw new NotSupportedException("A patch that was parsed from a JSON update cannot be serialised. Keep the text that it came from.");

        writer.WriteStartObject();
        foreach (var (jsonName, member) in MembersIn(options).Where(entry => value.IsSupplied(entry.Value.Name)))
        {
            writer.WritePropertyName(jsonName);
            JsonSerializer.Serialize(writer, value.Supplied[member.Name], member.Contract);
        }

        writer.WriteEndObject();
    }

    private static Dictionary<string, Member> Describe(JsonSerializerOptions options)
    {
        if (!options.TryGetTypeInfo(typeof(TEntity), out var entity) || entity.Kind != JsonTypeInfoKind.Object)
        {
            throw new InvalidOperationException(
                $"Patch<{typeof(TEntity).Name}> binds by the JSON properties of {typeof(TEntity).Name}. "
                + "List that type in the JsonSerializerContext too, and give it no converter of its own.");
        }

        var members = new Dictionary<string, Member>(options.PropertyNameCaseInsensitive ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        foreach (var property in entity.Properties)
        {
            var isIgnored = property is { Get: null, Set: null };
            if (!isIgnored && property.AttributeProvider is MemberInfo declared)
                members[property.Name] = new(declared.Name, ContractOf(property, entity));
        }

        return members;
    }

    /// <summary>A converter can be run only through options, so a property with settings of its own gets its own options.</summary>
    private static JsonTypeInfo ContractOf(JsonPropertyInfo property, JsonTypeInfo entity)
    {
        var numbers = property.NumberHandling ?? entity.NumberHandling;
        if (numbers is null && property.CustomConverter is null)
            return entity.Options.GetTypeInfo(property.PropertyType);

        var own = new JsonSerializerOptions(entity.Options) { NumberHandling = numbers ?? entity.Options.NumberHandling };
        if (property.CustomConverter is { } converter)
            own.Converters.Insert(0, converter);
        own.MakeReadOnly();
        return own.GetTypeInfo(property.PropertyType);
    }

    private Dictionary<string, Member> MembersIn(JsonSerializerOptions options) => _members ??= Describe(options);

    private sealed record Member(string Name, JsonTypeInfo Contract);

    /// <summary>It may name any property that the entity's JSON has. Only the model knows which of those a patch may set.</summary>
    [JsonConverter(typeof(PatchJsonConverter))]
    private sealed class BoundPatch : Patch<TEntity>
    {
        internal override void ApplyTo(UpdateSlot root, EntityModel model)
        {
            var refused = Supplied.Keys.Except(model.Patchable.Select(property => property.Name)).ToArray();
            if (refused.Length > 0)
            {
                var errors = Array.ConvertAll(refused, name => new ValidationError(name, $"The {name} field cannot be changed."));
                throw new EntityValidationException(model.Name, errors);
            }

            base.ApplyTo(root, model);
        }
    }
}
