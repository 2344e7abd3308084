using static Dynaloom.Generator.Symbols.CSharpText;

namespace Dynaloom.Generator.Emit;

/// <summary>Writes the method that reads an object: attributes into locals, then what is absent, then the object.</summary>
internal sealed class ReadEmitter(CodeWriter writer, ShapeModel shape, AccessorEmitter accessors, Func<PropertyModel, string> codecOf)
{
    public void Emit(ConstructorModel constructor)
    {
        var names = new NameScope("reader", "ordinal", "result", "_");
        var slots = shape.Properties.Select((property, ordinal) => (property, ordinal)).Where(pair => !pair.property.IsComputed)
            .Select(pair => new Slot(pair.property, pair.ordinal, names.For(pair.property.Name), names))
            .ToList();

        using var method = writer.Block($"public override {shape.Name.Type} ReadAttributes(ref WireReader reader)");
        writer.Lines(slots.Select(slot =>
            $"{slot.Property.Value.DeclaredType} {slot.Value} = default;{(slot.Flag is null ? "" : $" var {slot.Flag} = false;")}"));
        using (writer.Block("for (var ordinal = FirstProperty(ref reader); ordinal >= 0; ordinal = NextProperty(ref reader, ordinal))"))
        using (writer.Block("switch (ordinal)"))
        {
            foreach (var slot in slots)
            {
                var flag = slot.Flag is null ? "" : slot.Flag + " = ";
                writer.Line($"case {slot.Ordinal}: {flag}{codecOf(slot.Property)}.TryRead(ref reader, out {slot.Value}); break;");
            }

            writer.Lines(slots.Count == 0 ? ["default: break;"] : []);
        }

        writer.Gap();
        foreach (var slot in slots)
            FillAbsent(slot);
        Create(constructor, slots);
        writer.Line("return result;");
    }

    private void FillAbsent(Slot slot)
    {
        if (slot.Property.IsRecoverable)
            writer.Line($"if (!{slot.Flag}) {slot.Flag} = TryRecover(ref reader, {slot.Ordinal}, out {slot.Value});");
        if (slot.Property.IsRequired)
            writer.Line($"if (!{slot.Flag}) throw Missing({slot.Ordinal});");
        else if (slot.Property.Value is { Kind: ValueKind.Set, IsNullable: false })
            writer.Line($"if (!{slot.Flag}) {slot.Value} = {codecOf(slot.Property)}.CreateEmpty();");
    }

    private void Create(ConstructorModel constructor, List<Slot> slots)
    {
        var arguments = constructor.Arguments.Select(argument =>
        {
            if (Find(argument.Property) is not { } slot)
                return argument.Fallback!;

            var value = argument.Cast is null ? slot.Value : $"({argument.Cast}){slot.Value}";
            return slot.AlwaysHasValue || argument.Fallback is null ? value : $"{slot.Flag} ? {value} : {argument.Fallback}";
        });
        var passed = constructor.Arguments.Select(argument => argument.Property).ToList();
        var rest = slots.FindAll(slot => !passed.Contains(slot.Property.Name) && !constructor.RequiredMembers.Contains(slot.Property.Name));
        var early = rest.FindAll(slot => constructor.Accessor is null && slot.FitsInitializer);

        // An initializer cannot catch a setter's error. Its order is kept, since setters may depend on each other.
        var isGuarded = early.Exists(slot => slot.Property.MayRefuseNull);
        var initialized = constructor.RequiredMembers.Concat(isGuarded ? [] : early.Select(slot => slot.Property.Name));
        var initializers = string.Join(", ", initialized.Select(name => $"{Identifier(name)} = {Find(name)?.Value ?? "default"}"));
        writer.Line($"var result = {accessors.Creation(string.Join(", ", arguments))}{(initializers.Length == 0 ? "" : $" {{ {initializers} }}")};");

        foreach (var slot in (isGuarded ? early : []).Concat(rest.Except(early)).Where(slot => slot.Property.CanSet))
            Assign(slot);

        // Another's setter may have changed a plain property, and what is stored counts.
        var mayBeChanged = slots.Exists(slot => slot.Property.HasSetterWithCode) ? slots.FindAll(slot => slot.IsPlain) : [];
        foreach (var slot in mayBeChanged.Where(slot => !passed.Contains(slot.Property.Name)))
            writer.Line($"if ({slot.Flag ?? $"(object){slot.Value} is not null"}) {accessors.Assignment(slot.Property, "result", slot.Value)}");

        Slot? Find(string? name) => slots.Find(slot => slot.Property.Name == name);
    }

    private void Assign(Slot slot)
    {
        var initial = $"result.{Identifier(slot.Property.Name)}";

        // An empty set is stored as absent too, so one that was emptied must not get its first members back.
        if (slot.Property is { KeepsInitializer: true, Value.Kind: ValueKind.Set })
            writer.Line($"if (!{slot.Flag} && {initial} is not null) ({slot.Value}, {slot.Flag}) = ({codecOf(slot.Property)}.CreateEmpty(), true);");

        var value = slot.Property.KeepsComparer ? WithComparer(slot.Property.Value, initial, slot.Value) : slot.Value;
        var assignment = (slot.AlwaysHasValue ? "" : $"if ({slot.Flag}) ") + accessors.Assignment(slot.Property, "result", value);

        // Nothing is lost where a setter refuses the null that its property already has.
        var isNullAlready = $"(object){slot.Value} is null && (object){initial} is null";
        writer.Line(slot.Property.MayRefuseNull ? $"try {{ {assignment} }} catch when ({isNullAlready}) {{ }}" : assignment);
    }

    private static string WithComparer(ValueModel collection, string initial, string read) => collection.Key is { } key
        ? $"Comparers.KeepInDictionary<{collection.Type}, {key.Type}, {collection.Element!.DeclaredType}>({initial}, {read})"
        : $"Comparers.KeepInSet<{collection.Type}, {collection.Element!.Type}>({initial}, {read})";

    /// <summary>The locals of one property: its value, and whether the item had it where that matters.</summary>
    private sealed class Slot(PropertyModel property, int ordinal, string value, NameScope names)
    {
        public PropertyModel Property => property;

        public int Ordinal => ordinal;

        public string Value => value;

        public string? Flag { get; } = IsDefaultWhenAbsent(property) && !property.IsRecoverable ? null : names.For("Has" + property.Name);

        /// <summary>Null and the empty set are stored as absent, so for those absence is a value and no initializer may stand in.</summary>
        public bool AlwaysHasValue => property.IsRequired || IsDefaultWhenAbsent(property) || IsEmptyWhenAbsent;

        /// <summary>Whether setting it again does nothing but store the value.</summary>
        public bool IsPlain => property is { CanSet: true, HasSetterWithCode: false, KeepsComparer: false };

        public bool FitsInitializer => AlwaysHasValue && property is { CanInitialize: true, KeepsComparer: false };

        private bool IsEmptyWhenAbsent => property is { Value.Kind: ValueKind.Set, KeepsInitializer: false };

        private static bool IsDefaultWhenAbsent(PropertyModel property) => property.Value.IsNullable
            ? !property.KeepsInitializer
            : property is { StartsAsDefault: true, Value.Kind: not ValueKind.Set };
    }
}
