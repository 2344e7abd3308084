namespace Dynaloom.Generator.Diagnostics;

/// <summary>Every diagnostic. Each has a row in docs/diagnostics.md; its message is written where it is found, and says the fix.</summary>
internal static class Faults
{
    public static readonly DiagnosticDescriptor InvalidDatabase = Model(1, "The class cannot be a database");
    public static readonly DiagnosticDescriptor InvalidTable = Model(2, "The table's declaration is not valid");
    public static readonly DiagnosticDescriptor NotAnEntity = Model(3, "The type cannot be an entity");
    public static readonly DiagnosticDescriptor EntityListedTwice = Model(4, "A database lists an entity twice");
    public static readonly DiagnosticDescriptor MemberNameUnavailable = Model(5, "A generated member's name is taken or not valid");
    public static readonly DiagnosticDescriptor TypeNameTaken = Model(6, "A generated type's name is taken");
    public static readonly DiagnosticDescriptor StoredInTwoWays = Model(7, "Two databases store one type differently");
    public static readonly DiagnosticDescriptor InvalidItemCollection = Model(8, "The item collection is not valid");

    public static readonly DiagnosticDescriptor UnsupportedType = Model(10, "The type cannot be stored");
    public static readonly DiagnosticDescriptor Inaccessible = Model(11, "Generated code cannot use the type or member");
    public static readonly DiagnosticDescriptor NoConstructor = Model(12, "No constructor can create the type");
    public static readonly DiagnosticDescriptor StoredNameUnavailable = Model(13, "A stored name is taken or empty");
    public static readonly DiagnosticDescriptor InvalidFormat = Model(14, "The stored form does not suit the type");
    public static readonly DiagnosticDescriptor InvalidConverter = Model(15, "The converter cannot be used");
    public static readonly DiagnosticDescriptor InvalidDerivedType = Model(16, "The subtypes are missing or not valid");
    public static readonly DiagnosticDescriptor InvalidMap = Model(17, "The map class does not fit its type");
    public static readonly DiagnosticDescriptor AttributeHasNoEffect = Model(18, "The attribute would have no effect");
    public static readonly DiagnosticDescriptor StateNotStored = Create(19, "The member's value is not stored", "Model", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor InvalidComputed = Model(20, "The property cannot be computed");
    public static readonly DiagnosticDescriptor InvalidProjection = Model(21, "The projection does not fit its entity");

    public static readonly DiagnosticDescriptor InvalidPrimaryKey = Model(30, "The primary key is missing or declared twice");
    public static readonly DiagnosticDescriptor MalformedTemplate = Model(31, "The key template is malformed");
    public static readonly DiagnosticDescriptor UnknownProperty = Model(32, "No stored property has that name");
    public static readonly DiagnosticDescriptor UnsupportedKeyPart = Model(33, "The property's type cannot be in a key");
    public static readonly DiagnosticDescriptor InvalidPartFormat = Model(34, "The placeholder's format is missing or not valid");
    public static readonly DiagnosticDescriptor AmbiguousSeparator = Model(35, "The text after a placeholder could be part of its value");
    public static readonly DiagnosticDescriptor UnstableKeyPart = Model(36, "A primary-key part could be null or change");
    public static readonly DiagnosticDescriptor InvalidKeyOnly = Model(37, "The property cannot be recovered from the key");
    public static readonly DiagnosticDescriptor KeysCollide = Model(38, "Two entities' primary keys could collide");
    public static readonly DiagnosticDescriptor EntitiesDisagree = Model(39, "A table's entities disagree");
    public static readonly DiagnosticDescriptor EntityNameUnavailable = Model(40, "The entity's stored name is taken or not valid");

    public static readonly DiagnosticDescriptor KeyHasOtherSpellings =
        Create(41, "A primary-key part is stored in more than one way", "Model", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor InvalidIndex = Model(50, "The index's declaration is not valid");
    public static readonly DiagnosticDescriptor IndexUsedTwice = Model(51, "An entity uses one index twice");
    public static readonly DiagnosticDescriptor IndexesDisagree = Model(52, "Entities disagree about an index");
    public static readonly DiagnosticDescriptor TooManyIndexes = Model(53, "The table has too many indexes");

    public static readonly DiagnosticDescriptor InvalidRule = Model(60, "The rule does not suit the property");
    public static readonly DiagnosticDescriptor RuleNeedsSetter = Model(61, "The rule cannot write the property");
    public static readonly DiagnosticDescriptor InvalidUnique = Model(62, "The uniqueness rule is not valid");
    public static readonly DiagnosticDescriptor InvalidTransform = Model(63, "The transform cannot be used");

    public static readonly DiagnosticDescriptor MigrationGap = Model(70, "The migration chain has a gap");
    public static readonly DiagnosticDescriptor InvalidMigration = Model(71, "The migration step is not valid");

    public static readonly DiagnosticDescriptor InvalidRelation = Model(80, "The property cannot be a relation");
    public static readonly DiagnosticDescriptor InvalidForeignKey = Model(81, "The relation's foreign key is missing or does not fit");
    public static readonly DiagnosticDescriptor RelationNeedsIndex = Model(82, "No key or index serves the relation");
    public static readonly DiagnosticDescriptor InvalidLink = Model(83, "The link entity does not fit the relation");

    public static readonly DiagnosticDescriptor ConditionAsBoolean = Usage(100, "A condition is used as a bool");
    public static readonly DiagnosticDescriptor OperationNeverRun = Usage(101, "An operation is built and never run");
    public static readonly DiagnosticDescriptor PathWrittenTwice = Usage(102, "An update writes one path twice");
    public static readonly DiagnosticDescriptor ReferenceComparison = Usage(103, "A field is compared as an object");
    public static readonly DiagnosticDescriptor FieldAsText = Usage(104, "A field is turned into text");
    public static readonly DiagnosticDescriptor OperationAsResult = Usage(106, "An operation is a result", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor AlwaysRefused = Usage(107, "The expression always fails when it runs");
    public static readonly DiagnosticDescriptor UnseenByGenerators = Usage(108, "Another generator cannot see the type", DiagnosticSeverity.Warning);
    public static readonly DiagnosticDescriptor PatchSerialised = Usage(109, "A generated patch is serialised whole", DiagnosticSeverity.Warning);

    public static readonly DiagnosticDescriptor QueryHabit = Usage(110, "A set or a query has no such operator");
    public static readonly DiagnosticDescriptor ConditionHabit = Usage(111, "DynamoDB cannot evaluate the condition");
    public static readonly DiagnosticDescriptor UpdateHabit = Usage(112, "DynamoDB cannot make the change");
    public static readonly DiagnosticDescriptor KeyHabit = Usage(113, "A key's parts are given in place of the key");
    public static readonly DiagnosticDescriptor OperationNotRun = Usage(114, "An operation is used as its result");

    // Code is still generated for a bad model, to spare the user a cascade of errors. It must never run, so these cannot be switched off.
    private static DiagnosticDescriptor Model(int number, string title) =>
        Create(number, title, "Model", DiagnosticSeverity.Error, WellKnownDiagnosticTags.NotConfigurable);

    private static DiagnosticDescriptor Usage(int number, string title, DiagnosticSeverity severity = DiagnosticSeverity.Error) =>
        Create(number, title, "Usage", severity);

    private static DiagnosticDescriptor Create(int number, string title, string category, DiagnosticSeverity severity, params string[] tags) =>
        new($"DYN{number:000}", title, "{0}", $"Dynaloom.{category}", severity, isEnabledByDefault: true, customTags: tags);
}
