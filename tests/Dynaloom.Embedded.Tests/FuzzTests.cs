namespace Dynaloom.Embedded.Tests;

/// <summary>Mutates valid requests. The engine must answer every one, with a result or an error of the client's making.</summary>
public sealed class FuzzTests : IDisposable
{
    // DYNALOOM_FUZZ_ROUNDS makes a longer run.
    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("DYNALOOM_FUZZ_ROUNDS"), out int rounds) ? rounds : 2500;
    private static readonly string[] Noise =
        ["(", ")", "[", "]", ".", ",", "'", "\"", "#", ":", "?", "-", "<<", "{", "\0", "😀", "é", "99999999999", "1e999", "/*"];
    private static readonly object Seed =
        new { pk = "a", sk = "s", g = "g", n = 1, word = "text", tags = SS("x"), l = new object[] { 1, new { a = 1 } }, m = new { a = 1 } };

    private readonly TestEngine _engine = new TestEngine()
        .WithTable("pk:S sk:S g:S", global: [IndexOn("byG", "g", projection: "KEYS_ONLY")], stream: "NEW_IMAGE");
    private readonly Random _random = new(20);

    public void Dispose() => _engine.Dispose();

    [Theory]
    [InlineData("Scan", "FilterExpression", "n BETWEEN :n AND :n OR NOT ( size ( l ) > :n AND m . a IN ( :n , :s ) )",
        "begins_with ( word , :s ) AND contains ( tags , :s ) OR attribute_exists ( l [ 1 ] . a ) AND attribute_type ( m , :s )", "n <> :set")]
    [InlineData("Query", "KeyConditionExpression", "pk = :s AND sk BETWEEN :s AND :s", "( begins_with ( sk , :s ) ) AND :s = pk", "pk = :s AND sk <= :s")]
    [InlineData("GetItem", "ProjectionExpression", "m . a , l [ 1 ] . a , l [ 0 ]", "word , tags")]
    [InlineData("UpdateItem", "UpdateExpression", "SET n = n + :n , l [ 1 ] . a = if_not_exists ( m . b , :s ) REMOVE l [ 0 ] , g",
        "ADD n :n , tags :set SET l = list_append ( l , :list )", "DELETE tags :set SET m . a = l , g = :s")]
    public void Any_expression_is_answered(string action, string member, params string[] valid) => Fuzz(action, () =>
    {
        string text = Mutate(valid);
        JsonObject values = ValueMap(new { n = 1, s = "S", set = SS("x"), list = new object[] { 1 } })!;
        foreach (string unused in values.Select(value => value.Key).Except(text.Split(' ')).ToArray()) values.Remove(unused);
        return new JsonObject
        {
            ["TableName"] = TableName,
            ["Key"] = KeyOf("a"),
            [member] = text,
            ["ExpressionAttributeValues"] = values.Count > 0 ? values : null,
        };
    });

    [Fact]
    public void Any_statement_is_answered() => Fuzz("ExecuteStatement", () => new
    {
        Statement = Mutate(
        [
            "SELECT m . a , l [ 1 ] FROM things WHERE pk IN [ 'a' , 'b' ] AND sk BETWEEN 'a' AND 'z' ORDER BY sk DESC",
            "SELECT * FROM things . byG WHERE g = 'g' OR NOT ( size ( word ) >= 1 AND contains ( tags , 'x' ) AND n IS NOT MISSING )",
            "SELECT * FROM things WHERE pk = 'a' AND begins_with ( sk , '' ) AND sk > 1",
            "INSERT INTO things VALUE { 'pk' : 'b' , 'sk' : 's' , 'l' : [ NULL , << 1 , 2 >> , { } ] }",
            "UPDATE things SET n = n - 1 , tags = set_add ( tags , << 'y' >> ) REMOVE l [ 0 ] WHERE pk = 'a' AND sk = 's' RETURNING MODIFIED NEW *",
            "DELETE FROM things WHERE pk = 'b' AND sk = 's' RETURNING ALL OLD *",
        ]),
    });

    [Fact]
    public void Any_shape_of_request_is_answered()
    {
        string? backup = _engine.Call("CreateBackup", new { TableName, BackupName = "backup" }).Text("BackupDetails.BackupArn");
        string? stream = _engine.Call("DescribeTable", new { TableName }).Text("Table.LatestStreamArn");
        var condition = new { n = new { ComparisonOperator = "BETWEEN", AttributeValueList = new[] { Typed(1), Typed(2) } } };
        var keyed = new { TableName, Key = KeyOf("a") };
        var statements = new[] { new { Statement = "SELECT * FROM things WHERE pk = ? AND sk = 's'", Parameters = new[] { Typed("a") } } };
        object units = new { ReadCapacityUnits = 1, WriteCapacityUnits = 1 };
        (string Action, object Request)[] valid =
        [
            ("PutItem", new { TableName, Item = Attributes(Seed), Expected = condition, ReturnValues = "ALL_OLD" }),
            ("UpdateItem", new { TableName, keyed.Key, AttributeUpdates = new { n = new { Action = "ADD", Value = Typed(1) } }, ReturnValues = "UPDATED_NEW" }),
            ("Scan", new
            {
                TableName,
                IndexName = "byG",
                ScanFilter = condition,
                Limit = 1,
                Segment = 0,
                TotalSegments = 1,
                ExclusiveStartKey = Attributes(new { pk = "a", sk = "s", g = "g" }),
            }),
            ("BatchGetItem", new { RequestItems = new { things = new { Keys = new[] { keyed.Key }, AttributesToGet = new List<string> { "n" } } } }),
            ("BatchWriteItem", new
            {
                RequestItems = new { things = new object[] { new { DeleteRequest = new { keyed.Key } }, new { PutRequest = new { Item = KeyOf("b") } } } },
            }),
            ("TransactGetItems", new { TransactItems = new[] { new { Get = keyed } } }),
            ("TransactWriteItems", new { TransactItems = new[] { new { Delete = keyed } }, ClientRequestToken = "t" }),
            ("BatchExecuteStatement", new { Statements = statements }),
            ("ExecuteTransaction", new { TransactStatements = statements }),
            ("ExecuteStatement", new { Statement = "SELECT * FROM things", NextToken = "AAAA", Limit = 1 }),
            ("CreateTable", new
            {
                TableName,
                KeySchema = KeyedBy("a", "b"),
                AttributeDefinitions = Definitions("a:S b:N"),
                ProvisionedThroughput = units,
                LocalSecondaryIndexes = new[] { IndexOn("local", "a", "b") },
            }),
            ("UpdateTable", new
            {
                TableName,
                AttributeDefinitions = Definitions("g:S"),
                GlobalSecondaryIndexUpdates = new[] { new { Create = IndexOn("byG", "g") } },
            }),
            ("UpdateTimeToLive", new { TableName, TimeToLiveSpecification = new { Enabled = true, AttributeName = "n" } }),
            ("TagResource", new { ResourceArn = "arn:aws:dynamodb:r:0:table/things", Tags = new[] { new { Key = "k", Value = "v" } } }),
            ("RestoreTableFromBackup", new { BackupArn = backup, TargetTableName = "copy", GlobalSecondaryIndexOverride = new[] { IndexOn("byG", "g") } }),
            ("ListBackups", new { TableName, Limit = 1, TimeRangeLowerBound = 1, ExclusiveStartBackupArn = backup }),
            ("GetShardIterator", new { StreamArn = stream, ShardId = "s", ShardIteratorType = "LATEST" }),
            ("GetRecords", new { ShardIterator = _engine.Iterator(), Limit = 1 }),
        ];
        string[] replacements =
            ["null", "0", "-1", "1.5", "1e999", "99999999999", "true", "\"\"", "\"x\"", "\"arn:\"", "[]", "[null]", "[{}]", "{}", """{"":{}}"""];
        foreach ((string action, object request) in valid)
        {
            string json = TestEngine.Serialize(request);
            for (int round = 0; round < Rounds / valid.Length; round++)
            {
                JsonNode root = JsonNode.Parse(json)!;
                JsonNode[] nodes = [.. Descendants(root)];
                nodes[_random.Next(nodes.Length)].ReplaceWith(JsonNode.Parse(replacements[_random.Next(replacements.Length)]));
                Answer(action, root);
            }
        }

        static IEnumerable<JsonNode> Descendants(JsonNode node) =>
            ((node as JsonObject)?.Select(member => member.Value) ?? node as JsonArray ?? []).SelectMany(child => Descendants(child!).Prepend(child!));
    }

    private void Fuzz(string action, Func<object> next)
    {
        int accepted = 0;
        for (int round = 0; round < Rounds; round++)
        {
            if (round % 10 == 0) _engine.Put(Seed);
            if (Answer(action, next())) accepted++;
        }

        // Both the parser's errors and the evaluator must have been reached.
        Assert.InRange(accepted, Rounds / 50, Rounds * 9 / 10);
    }

    private bool Answer(string action, object request)
    {
        int status = 0;
        Exception? crash = Record.Exception(() => status = _engine.Send(action, request).Status);
        if (status is not (200 or 400)) Assert.Fail($"{action} {TestEngine.Serialize(request)} gave {status}: {crash}");
        return status == 200;
    }

    private string Mutate(string[] valid)
    {
        List<string> tokens = [.. Pick(valid).Split(' ')];
        for (int edits = _random.Next(4); edits > 0 && tokens.Count > 1; edits--)
        {
            int at = _random.Next(tokens.Count);
            string other = _random.Next(4) == 0 ? Pick(Noise) : Pick(Pick(valid).Split(' '));
            switch (_random.Next(4))
            {
                case 0: tokens.RemoveAt(at); break;
                case 1: tokens.Insert(at, other); break;
                case 2: tokens[at] = other; break;
                default: tokens.RemoveRange(at, tokens.Count - Math.Max(at, 1)); break;
            }
        }
        return string.Join(_random.Next(10) == 0 ? "" : " ", tokens);

        string Pick(string[] choices) => choices[_random.Next(choices.Length)];
    }
}
