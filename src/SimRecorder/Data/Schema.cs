using System.Text.RegularExpressions;

namespace SimRecorder;

/// <summary>The columns of a table, in order. Immutable.</summary>
public sealed partial class Schema
{
    private readonly Dictionary<string, int> _indexes = [];

    /// <summary>Describes a table.</summary>
    /// <exception cref="ArgumentException">There are no columns, two share a name, or two are the time.</exception>
    public Schema(params IEnumerable<SchemaColumn> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        Columns = new List<SchemaColumn>(columns).AsReadOnly();
        if (Columns.Count == 0)
            throw new ArgumentException("A table needs at least one column.", nameof(columns));
        foreach (var column in Columns)
        {
            if (!_indexes.TryAdd(column.Name, _indexes.Count))
            {
                throw new ArgumentException(
                    $"Column '{column.Name}' appears twice. Give one a different name.",
                    nameof(columns)
                );
            }
        }

        if (IndexesOf(ColumnRole.Time).Length > 1)
            throw new ArgumentException("A table has at most one time column.", nameof(columns));
    }

    /// <summary>The columns. A recorder puts them in the order time, keys, values.</summary>
    public IReadOnlyList<SchemaColumn> Columns { get; }

    /// <summary>The columns that tell rows apart, in sort order: the keys, then the time.</summary>
    internal int[] RowIdentity => [.. IndexesOf(ColumnRole.Key), .. IndexesOf(ColumnRole.Time)];

    /// <summary>Null if the table has no time.</summary>
    internal SchemaColumn? Time => IndexesOf(ColumnRole.Time) is [var index] ? Columns[index] : null;

    internal string[] KeyNames => Array.ConvertAll(IndexesOf(ColumnRole.Key), index => Columns[index].Name);

    internal int TextColumnCount => Columns.Count(column => column.Type == typeof(string));

    // Also inside a name that is made of it, such as that of its mean.
    [GeneratedRegex(@"#[#!%]*\s*")]
    private static partial Regex CommentMark { get; }

    /// <summary>The column of that name, found as by <see cref="IndexOf"/>.</summary>
    public SchemaColumn this[string name] => Columns[IndexOf(name)];

    /// <summary>
    /// The position of a column. Letter case is forgiven when only one column then matches, and so is the <c>#</c> that
    /// stood before a header.
    /// </summary>
    /// <exception cref="ArgumentException">No column has that name. The message suggests the nearest.</exception>
    public int IndexOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (_indexes.TryGetValue(name, out var index))
            return index;
        var names = Columns.Select(column => column.Name).ToList();
        var matches = names.FindAll(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

        // A header behind a comment mark gives its first name without the mark.
        if (matches.Count == 0 && CommentMark.Replace(name, "", 1) is var bare && bare != name)
            matches = names.FindAll(other => other.Equals(bare, StringComparison.OrdinalIgnoreCase));
        return matches.Count switch
        {
            1 => _indexes[matches[0]],
            0 => throw new ArgumentException(NameHints.Unknown("column", name, names), nameof(name)),
            _ => throw new ArgumentException(
                $"'{name}' could be {NameHints.List(matches)}. Use the exact letter case.",
                nameof(name)
            ),
        };
    }

    /// <summary>Each column's name and type.</summary>
    public override string ToString() => TerminalText.Escape(string.Join(", ", Columns));

    /// <summary>Whether a column has exactly this name.</summary>
    internal bool Has(string name) => _indexes.ContainsKey(name);

    /// <summary>
    /// The name, or if it is taken, the first that is free of <c>name_2</c>, <c>name_3</c> and so on.
    /// </summary>
    internal static string FreeName(string name, Func<string, bool> isTaken)
    {
        var free = name;
        for (var suffix = 2; isTaken(free); suffix++)
            free = $"{name}_{suffix}";
        return free;
    }

    internal int[] IndexesOf(ColumnRole role)
    {
        var indexes = new List<int>();
        for (var i = 0; i < Columns.Count; i++)
        {
            if (Columns[i].Role == role)
                indexes.Add(i);
        }

        return [.. indexes];
    }

    /// <summary>How many rows fit in so many bytes of column buffers.</summary>
    internal int RowsIn(int bytes, int min, int max)
    {
        var rowBytes = 0;
        foreach (var column in Columns)
            rowBytes += column.Scalar.Size + (column.HasNullFlags ? 1 : 0);
        return Math.Clamp(bytes / rowBytes, min, max);
    }
}
