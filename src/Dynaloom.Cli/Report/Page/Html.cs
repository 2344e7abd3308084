using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Dynaloom.Cli.Report;

/// <summary>Markup. Only an interpolated string's literal parts become tags: whatever fills a hole is escaped, unless it is markup itself.</summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (formattedCount * 16));

    public static Html Empty => new(0, 0);

    public static Html Of(Html markup) => markup;

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> render) => $"{items.Select(render)}";

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(Html markup) => _text.Append(markup._text);

    public void AppendFormatted(IEnumerable<Html> parts)
    {
        foreach (Html part in parts)
            AppendFormatted(part);
    }

    public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(Common.Printable.Line(text ?? "")));

    public void AppendFormatted(double number, string format = "0.##") => _text.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _text.ToString();
}
