using System.IO.Compression;
using System.Text;
using Dynaloom.Cli.Tests.Support;

namespace Dynaloom.Cli.Tests.Transfer;

/// <summary>Files as people and their programs save them.</summary>
public sealed class SavedFileTests : ToolTest
{
    private const string Header = "saleId,customerName,total,soldOn,status,gift,note\n";
    private const string Clean = Header + "1,Zoë,1234.5,2026-04-03,OnHold,true,\n2,'t Hooft,-0.25,2026-04-25,Paid,false,007\n";

    private const string Lines = """
        {"saleId":1,"customerName":"Zoë","total":1234.5,"soldOn":"2026-04-03","status":"OnHold","gift":true}
        {"Sale ID":"2","customer_name":"'t Hooft","total":"-0,25","soldOn":"25/04/2026","status":"paid","gift":"no","note":"007"}
        """;

    private static readonly Sale[] Expected =
    [
        new(1, "Zoë", 1234.5m, new DateOnly(2026, 4, 3), SaleStatus.OnHold, true, null),
        new(2, "'t Hooft", -0.25m, new DateOnly(2026, 4, 25), SaleStatus.Paid, false, "007"),
    ];

    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["clean.csv"] = Utf8(Clean),
        ["excel-byte-order-mark.csv"] = [.. Encoding.UTF8.Preamble, .. Utf8(Clean.ReplaceLineEndings("\r\n"))],
        ["utf-16-tabs.txt"] = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean.Replace(',', '\t'))],
        ["utf-16-big-endian-unmarked.csv"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["windows-1252.csv"] = Encoding.Latin1.GetBytes(Clean),
        ["old-mac.csv"] = Utf8(Clean.ReplaceLineEndings("\r")),
        ["german.csv"] = Utf8("sep=;\nSale ID;Customer Name;TOTAL;sold_on;Status;Gift;Note\n1;Zoë;1.234,50 €;03.04.2026;on hold;Yes;\n2;'t Hooft;-0,25;25.4.2026;PAID;no;007\n"),
        ["american.csv"] = Utf8(Header + "1,Zoë,\"$1,234.50\",4/3/2026 12:00:00 AM,OnHold,TRUE\n2,'t Hooft,(0.25),4/25/2026,Paid,FALSE,007\n"),
        ["british.csv"] = Utf8(Clean.Replace("2026-04-03", "03/04/2026").Replace("2026-04-25", "25/04/2026")),
        ["month-names.csv"] = Utf8(Clean.Replace("2026-04-03", "\"Friday, April 3rd, 2026\"").Replace("2026-04-25", "25-Apr-26")),
        ["title-and-gaps.csv"] = Utf8("Sales, \"spring\" 2026\n,,,\n\n" + Clean.Replace("\n2", "\n,,,,,,\n \n2") + "\n\u001a"),
        ["full-width.csv"] = Utf8(Clean.Replace("1234.5", "１２３４．５").Replace("Paid", "Ｐａｉｄ")),
        ["padded.csv"] = Utf8(Clean.Replace(",", " , ").Replace("\n", ",\n")),
        ["two-files-joined.csv"] = Utf8(Clean.Replace("\n2", $"\n{Header}2")),
        ["lines.jsonl"] = [.. Encoding.UTF8.Preamble, .. Utf8(Lines.Replace("\n", "\r\n\r\n"))],
        ["list.json"] = Encoding.Unicode.GetBytes($"// sales\n[{Lines.Replace("\n", ",\n")},\n]"),
        ["wrapped.json"] = Utf8($"{{\"count\": 2, \"items\": [{Lines.Replace("\n", ",\n")}], \"next\": {{\"a\": {{}}}}}}"),
        ["one-after-another.json"] = Utf8(Lines.Replace("{", "{\n  ")),
        ["zipped-without-saying.csv"] = Zip(Clean),
    };

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task It_gives_the_same_items_as_a_clean_file(string name)
    {
        (await RunAsync(["import", Save(name, Files[name]), .. Entity("Sale")])).Ends(0);

        Assert.Equal(Expected, await SalesAsync());
    }

    [Fact]
    public async Task Standard_input_is_read_like_a_file()
    {
        Input = Zip(Lines);

        Assert.Equal("Imported 2 items into Sale.", (await RunAsync(["import", "-", .. Entity("Sale")])).Ends(0).Output.Trim());
        Assert.Equal(Expected, await SalesAsync());
    }

    [Theory]
    [InlineData("1,a,1,03/04/2026,Open", "Line 2, column 'soldOn': '03/04/2026' could have the day or the month first", "--date-order", "dmy", 1)]
    [InlineData("1,a,1,4/3/26,Open", "a year of two digits", "--date-order", "mdy", 1)]
    [InlineData("1,a,\"1,234\",2026-04-03,Open", "Line 2, column 'total': '1,234' could have a decimal point or a decimal comma", "--decimal", "point", 1234)]
    public async Task What_is_ambiguous_stops_the_import_and_names_the_option_that_settles_it(string row, string cause, string option, string value, int total)
    {
        string errors = (await ImportAsync("Sale", Header + row + "\n2,b,1,2026-01-01,Open")).Ends(2).Errors;

        Assert.Contains(cause, errors);
        Assert.Contains(option, errors);
        Assert.Empty(await SalesAsync());
        (await ImportAsync("Sale", Header + row, option, value)).Ends(0);
        Assert.Equal((total, new DateOnly(2026, 4, 3)), (await SalesAsync()).Select(sale => (sale.Total, sale.SoldOn)).Single());
    }

    [Fact]
    public async Task The_last_row_of_a_long_file_can_settle_the_first()
    {
        string rows = string.Concat(Enumerable.Range(1, 1500).Select(id => $"{id};a;1.234;03/04/2026;Open\n"));

        (await ImportAsync("Sale", $"{Header.Replace(',', ';')}{rows}1501;z;0,5;04/25/2026;Open")).Ends(0);

        Assert.Equal((1234m, new DateOnly(2026, 3, 4)), (await SalesAsync()).Select(sale => (sale.Total, sale.SoldOn)).First());
    }

    [Theory]
    [InlineData("", "The file is empty")]
    [InlineData("id,customerName,total,soldOn,status\n", "Sale needs: saleId. Rename a column, or give --map")]
    [InlineData("saleId,customerName,total,soldOn,status,notes\n", "no property for 'notes'")]
    [InlineData("saleId,customerName,total,soldOn,status,Total\n", "two columns for 'total'")]
    [InlineData(Clean + "3,\"open,1,2026-01-01,Open\n4,b,1,2026-01-01,Open\n", "line 4 has a quote that is never closed")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public async Task A_file_that_is_wrong_as_a_whole_writes_nothing(string text, string message)
    {
        Assert.Contains(message, (await ImportAsync("Sale", text)).Ends(2).Errors);
        Assert.Empty(await SalesAsync());
    }

    [Fact]
    public async Task A_damaged_file_writes_nothing()
    {
        Assert.Contains("cut short", (await RunAsync(["import", Save("a.csv.gz", Zip(Clean)[..^12]), .. Entity("Sale")])).Ends(2).Errors);
        Assert.Contains("Line 2, column", (await RunAsync(["import", Save("a.json", $"[{Lines}]"), .. Entity("Sale")])).Ends(2).Errors);
        Assert.Contains("is empty", (await RunAsync(["import", Save("a.json", ""), .. Entity("Sale")])).Ends(2).Errors);
        Assert.Contains("longer than 8 MB", (await ImportAsync("Sale", Clean + '"' + new string('x', 17 << 20))).Ends(2).Errors);
        Assert.Empty(await SalesAsync());
    }

    [Fact]
    public async Task Another_code_page_is_asked_for_and_not_guessed()
    {
        string file = Save("a.csv", CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(Header + "1,Наталья,1,2026-01-01,Open"));

        Assert.Contains("--encoding", (await RunAsync(["import", file, .. Entity("Sale")])).Ends(2).Errors);
        (await RunAsync(["import", file, .. Entity("Sale"), "--encoding", "windows-1251"])).Ends(0);

        Assert.Equal("Наталья", Assert.Single(await SalesAsync()).CustomerName);
    }

    [Fact]
    public async Task Options_rename_drop_and_empty_columns()
    {
        string csv = "No.,customerName,total,soldOn,status,gift,clerk\n1,a,1,2026-01-01,Open,N/A,Bo";

        (await ImportAsync("Sale", csv, "--map", "No.=SaleId", "--ignore-unknown", "--null", "N/A")).Ends(0);

        Assert.Equal([new Sale(1, "a", 1, new DateOnly(2026, 1, 1), SaleStatus.Open, null, null)], await SalesAsync());
    }

    [Fact]
    public async Task Raw_columns_get_the_one_type_that_all_their_values_have()
    {
        await CreateRawAsync();
        string file = Save("a.csv", "ID;zip;phone;price;ok;day;code;kept\n1;01234;+4930123;1.234,5;TRUE;25.04.2026;12;5\n2;54321;+4930124;2;false;3.4.2026;x;6\n");

        Assert.Contains("price as number, ok as boolean, day as date,", (await RunAsync(["import", file, .. Raw, "--type", "kept=text"])).Ends(0).Errors);

        Assert.Equal(
            new DynamoItem { ["id"] = "1", ["zip"] = "01234", ["phone"] = "+4930123", ["price"] = 1234.5m, ["ok"] = true, ["day"] = "2026-04-25", ["code"] = "12", ["kept"] = "5" },
            (await StoredAsync("raw"))[0]);
    }

    [Fact]
    public async Task Raw_headers_take_the_spelling_that_the_table_has_and_a_spoiled_column_is_named()
    {
        await CreateRawAsync(new DynamoItem { ["id"] = "0", ["unitPrice"] = 1 });

        string errors = (await RunAsync(["import", Save("a.csv", "id,Unit Price,stock\n1,(0.5),n/a\n2,3-,4\n3,1,5"), .. Raw])).Ends(0).Errors;

        Assert.Contains("Reading stock as text, because line 2 has 'n/a'.", errors);
        Assert.Equal<DynamoValue>([1, -0.5m, -3, 1], (await StoredAsync("raw")).Select(item => item.AsMap()["unitPrice"]));
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Zip(string text)
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, CompressionLevel.Fastest))
            zip.Write(Utf8(text));
        return bytes.ToArray();
    }
}
