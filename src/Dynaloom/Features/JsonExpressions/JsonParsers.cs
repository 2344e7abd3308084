using System.Text.Json.Serialization;
using Dynaloom.CompilerServices;
using Dynaloom.Documents;
using Dynaloom.Expressions;
using Dynaloom.JsonExpressions;
using Dynaloom.Modeling;

namespace Dynaloom;

public abstract partial class EntitySet<T, TKey, TFields, TUpdate>
{
    /// <summary>A parser of Mongo-style filters, such as <c>{"total": {"$gt": 100}}</c>. It is thread-safe.</summary>
    /// <param name="allowed">The fields that a filter may test, with everything inside them: <c>o =&gt; [o.Status, o.Total]</c>.</param>
    /// <param name="limits">How large a filter may be.</param>
    public JsonFilterParser CreateFilterParser(Func<TFields, IEnumerable<Field>> allowed, JsonExpressionLimits? limits = null) =>
        new(Allow(allowed), limits ?? new());

    /// <summary>A parser of Mongo-style updates, such as <c>{"$inc": {"total": 5}}</c>. It is thread-safe.</summary>
    /// <param name="allowed">The fields that an update may change, with everything inside them: <c>o =&gt; [o.Note, o.Tags]</c>.</param>
    /// <param name="limits">How large an update may be.</param>
    /// <exception cref="ArgumentException">A field is part of the primary key, is computed, or is maintained by the library.</exception>
    public JsonUpdateParser<T> CreateUpdateParser(Func<TFields, IEnumerable<Field>> allowed, JsonExpressionLimits? limits = null)
    {
        var fields = Allow(allowed);
        return fields.Slots.FirstOrDefault(slot => !slot.IsWritable()) is { } managed
            ? throw new ArgumentException($"No update can write '{managed.Path}': it is part of the primary key, or the library maintains it.", nameof(allowed))
            : new(fields, limits ?? new());
    }

    private AllowedFields Allow(Func<TFields, IEnumerable<Field>> allowed)
    {
        ArgumentNullException.ThrowIfNull(allowed);
        return new AllowedFields(Context.Root, allowed(Fields));
    }
}

/// <summary>Turns JSON from outside into a condition on an entity's allowed fields.</summary>
public sealed class JsonFilterParser
{
    private readonly AllowedFields _fields;
    private readonly JsonExpressionLimits _limits;

    internal JsonFilterParser(AllowedFields fields, JsonExpressionLimits limits) => (_fields, _limits) = (fields, limits);

    /// <summary>Gives a condition for <c>Where</c>, <c>If</c> or <c>Find</c>.</summary>
    /// <exception cref="JsonExpressionException">The text is not a filter that is allowed.</exception>
    public Condition Parse(string json) => JsonInput.Read(json, _limits, new FilterReader(_fields).Read);
}

/// <summary>Turns JSON from outside into a change to an entity's allowed fields.</summary>
public sealed class JsonUpdateParser<T>
{
    private readonly AllowedFields _fields;
    private readonly JsonExpressionLimits _limits;

    internal JsonUpdateParser(AllowedFields fields, JsonExpressionLimits limits) => (_fields, _limits) = (fields, limits);

    /// <summary>Gives a patch for the set's <c>Update</c>. Its <see cref="Patch{T}.IsSupplied"/> tells which of the entity's own properties change.</summary>
    /// <exception cref="JsonExpressionException">The text is not an update that is allowed.</exception>
    public Patch<T> Parse(string json) => new RecordedPatch(_fields.Model, JsonInput.Read(json, _limits, new UpdateReader(_fields).Read));

    [JsonConverter(typeof(PatchJsonConverter))]
    private sealed class RecordedPatch : Patch<T>
    {
        private readonly EntityModel _model;
        private readonly FieldChange[] _actions;

        public RecordedPatch(EntityModel model, FieldChange[] actions)
        {
            (_model, _actions) = (model, actions);
            foreach (var attribute in actions.Select(action => action.Path.Root))
                Supplied[model.PropertyStoredAs(attribute)?.Name ?? attribute] = null;
        }

        internal override bool HoldsValues => false;

        internal override void ApplyTo(UpdateSlot root, EntityModel model)
        {
            EntityIdentity.RequireSame(_model.Identity, model.Identity);
            foreach (var action in _actions)
                root.At(action.Slot).Record(action.Verb, action.Value);
        }
    }
}
