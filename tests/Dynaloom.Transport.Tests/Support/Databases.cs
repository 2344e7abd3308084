namespace Dynaloom.Transport.Tests;

[Entity(PartitionKey = "NOTE#{Id}", SortKey = "NOTE")]
public sealed record Note(string Id, string Text);

[DynamoTable("notes", typeof(Note))]
public sealed partial class NotesDb(DynamoConnection connection, DynamoDatabaseOptions? options = null) : DynamoDatabase(connection, options);

[DynamoTable("drafts", typeof(Note))]
public sealed partial class DraftsDb(DynamoConnection connection) : DynamoDatabase(connection);
