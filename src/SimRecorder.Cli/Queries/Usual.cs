namespace SimRecorder.Cli;

/// <summary>The columns that a modeller most likely wants to see. Each is null if the table has none.</summary>
internal static class Usual
{
    private const int MostStates = 8;
    private const int SampledRows = 1000;

    /// <summary>Of any type.</summary>
    public static SchemaColumn? Column(Scope scope)
    {
        var ofAgents = scope.Roles.Keys is [] ? null : State(scope);
        return ofAgents ?? Number(scope) ?? scope.Values.Take(3).FirstOrDefault(column => StartsWithFew(scope, column));
    }

    public static SchemaColumn? Number(Scope scope)
    {
        var numbers = scope.Values.FindAll(column => Form.Suits(column, Accepts.Numbers));
        var place = Guesses.Place(scope.Schema.Columns);
        var telling = numbers.FindAll(column => !Guesses.IsLabel(column) && column != place?.X && column != place?.Y);

        // An agent's whole numbers are often traits, such as its age.
        bool IsReal(SchemaColumn column) => column.IsNumeric && !column.Arithmetic.IsWhole;
        var real = scope.Roles.Keys is []
            ? null
            : telling.Find(column => IsReal(column) && !scope.IsBeforeTime(column));
        return real ?? telling.FirstOrDefault() ?? numbers.FirstOrDefault();
    }

    /// <summary>Of a few named states.</summary>
    public static SchemaColumn? State(Scope scope)
    {
        var texts = scope.Values.FindAll(column => column.Type == typeof(string));
        var declared = texts.FindAll(column => column.Levels is { Count: > 1 and <= MostStates });
        if (declared.Count > 0)
            return Guesses.State(declared) ?? declared[0];
        return Guesses.State(texts) is { } named && StartsWithFew(scope, named) ? named : null;
    }

    /// <summary>Those across and up.</summary>
    public static (SchemaColumn? X, SchemaColumn? Y) Sides(Scope scope)
    {
        if (Guesses.Place(scope.Schema.Columns) is var (x, y))
            return (x, y);
        var values = scope.Values.FindAll(column => Form.Suits(column, Accepts.Numbers));
        if (values is [var first, var second, ..])
            return (first, second);

        // A lone value goes up, against a parameter that varies or whatever else there is.
        var parameters = Split
            .SetsIn(scope.Input, [])
            .Varying.Where(scope.Schema.Has)
            .Select(name => scope.Schema[name]);
        var others = parameters.Concat(scope.Schema.Columns).Where(column => Form.Suits(column, Accepts.Numbers));
        var up = values.FirstOrDefault() ?? others.LastOrDefault();
        return (others.FirstOrDefault(column => column != up) ?? up, up);
    }

    /// <summary>Whether its rows seem to be cells, and not agents.</summary>
    public static bool IsGrid(Scope scope)
    {
        var hasWholePlaces =
            Guesses.Place(scope.Schema.Columns) is var (x, y) && x.Arithmetic.IsWhole && y.Arithmetic.IsWhole;
        return Guesses.Grid(scope.Schema.Columns) is not null || (hasWholePlaces && scope.Roles.Keys is []);
    }

    /// <summary>Whether a column's first rows, before any filter, have at most so many values.</summary>
    public static bool StartsWithFew(Scope scope, SchemaColumn column, int most = MostStates)
    {
        var first = scope.Input.WholeTable(scope.TableName).Select(column.Name).Head(SampledRows);
        return first.CountDistinct([column.Name], most) is not null;
    }
}
