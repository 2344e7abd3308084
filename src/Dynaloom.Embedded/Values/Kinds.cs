namespace Dynaloom.Embedded;

internal static class Kinds
{
    private static readonly string[] Names = Enum.GetNames<Kind>();

    public static Kind? Parse(string name) => Array.IndexOf(Names, name) is >= 0 and var position ? (Kind)position : null;

    public static string Name(this Kind kind) => Names[(int)kind];

    public static Kind MemberKind(this Kind set) => set switch { Kind.SS => Kind.S, Kind.NS => Kind.N, _ => Kind.B };

    public static Kind SetKind(this Kind member) => member switch { Kind.S => Kind.SS, Kind.N => Kind.NS, _ => Kind.BS };
}
