using System.Globalization;
using System.Linq.Expressions;

namespace SimRecorder;

// Members that a call spreads over columns, or makes JSON of.
internal sealed partial class Mapper
{
    private void MapSpread(ValueNode node, Place place, MemberRule form)
    {
        node.Form = (object?)form.Json ?? (object?)form.List ?? form.Dictionary;
        if (form.Json is { } json)
            MapJson(node, place, json);
        else if (form.List is { } list)
            MapList(node, place, list);
        else
            MapDictionary(node, place, form.Dictionary!);
    }

    private void MapJson(ValueNode node, Place place, JsonForm json)
    {
        var declared = node.Value.Type;
        if (json.ProblemOf(declared) is { } problem)
            _columns.Report(MappingProblems.NotWholeAsJson(place, declared, problem));
        var boxed = Expression.Convert(node.Value, typeof(object));
        var type = Expression.Constant(declared, typeof(Type));
        var text = json.Converted is { } write
            ? MemberChain.Inline(write, boxed, type)
            : Expression.Call(json.Write, boxed, type);
        _columns.Add(node.Child(text), place);
    }

    private void MapList(ValueNode list, Place place, ListColumns columns)
    {
        var member = TypeNames.Of(_spec.Type) + (place.Path!.Depth == 0 ? "" : $".{place.Path}");
        var count = list.Child(columns.CheckedCount(list.Value, member));
        list.Items = columns.Reads(member);
        for (var i = 0; i < columns.Length; i++)
        {
            var hasItem = Expression.GreaterThan(count.Value, Expression.Constant(i));
            var item = count.Child(columns.ItemAt(list.Value, i), hasItem);
            var index = i.ToString(CultureInfo.InvariantCulture);
            var itemPlace = place.Below($"{place.Code}[{index}]", columns.Names?[i] ?? index, label: null);
            if (!MapPlainValue(item, itemPlace with { Path = null, ListPath = place.Path }))
                return; // The other items would report the same problem.
        }
    }

    private void MapDictionary(ValueNode dictionary, Place place, DictionaryColumns columns)
    {
        var items = dictionary.Child(
            MemberChain.Inline(columns.Checked, dictionary.Value, Expression.Constant(place.Name))
        );
        dictionary.Items = columns.Reads(place.Name);
        foreach (var (i, name) in columns.Names.Index())
        {
            var index = Expression.Constant(i);
            var item = items.Child(
                MemberChain.Inline(columns.Get, items.Value, index),
                MemberChain.Inline(columns.Has, items.Value, index)
            );
            var itemPlace = place.Below($"{place.Code}[{name}]", name, label: null);
            if (!MapPlainValue(item, itemPlace with { Path = null, ListPath = place.Path }))
                return;
        }
    }
}
