using System.Collections;
using System.Runtime.CompilerServices;

namespace SimRecorder.Tables;

/// <summary>One column or several: <c>"Age"</c> or <c>["Age", "Weight"]</c>.</summary>
[CollectionBuilder(typeof(ColumnNames), nameof(Create))]
public sealed class ColumnNames : IEnumerable<string>
{
    private readonly string[] _names;

    private ColumnNames(string[] names) => _names = names;

    /// <summary>One column.</summary>
    public static implicit operator ColumnNames(string name) => new([name]);

    /// <summary>Several columns.</summary>
    public static implicit operator ColumnNames(string[] names) => Create(names);

    /// <summary>Several columns.</summary>
    public static ColumnNames Create(ReadOnlySpan<string> names) => new([.. names]);

    /// <inheritdoc/>
    public IEnumerator<string> GetEnumerator() => _names.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
