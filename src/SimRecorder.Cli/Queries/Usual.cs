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
        return ofAgents ?? Number(scope) ?? scope.Values.Take(3).FirstOrDefault(column => HasFewValues(scope, column));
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
        return Guesses.State(texts) is { } named && HasFewValues(scope, named) ? named : null;
    }

    /// <summary>Those across and up.</summary>
    public static (SchemaColumn? X, SchemaColumn? Y) Sides(Scope scope)
    {
        if (Guesses.Place(scope.Schema.Columns) is var (x, y))
            return (x, y);
        var numbers = scope.Values.Union(scope.Schema.Columns).Where(column => Form.Suits(column, Accepts.Numbers));
        return (numbers.FirstOrDefault(), numbers.Take(2).LastOrDefault());
    }

    private static bool HasFewValues(Scope scope, SchemaColumn column)
    {
        var first = scope.Input.WholeTable(scope.TableName).Select(column.Name).Head(SampledRows);
        return first.CountDistinct([column.Name], MostStates) is not null;
    }
}
