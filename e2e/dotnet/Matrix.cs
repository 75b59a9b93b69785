using System;
using System.Collections.Generic;
using System.Data;
using System.Linq;

// Every state of a row by every operation on it. e2e/conformance/matrix.ts plays the same in Rowhouse.
static class Matrix
{
  static readonly Dictionary<string, Func<DataTable, DataRow>> States = new Dictionary<string, Func<DataTable, DataRow>>
  {
      { "draft", t => { var r = t.NewRow(); r[0] = 1; r[1] = "Rex"; return r; } },
      { "added", t => t.Rows.Add(1, "Rex") },
      { "unchanged", Accepted },
      { "modified", t => With(Accepted(t), r => r[1] = "Tom") },
      { "rekeyed", t => With(Accepted(t), r => r[0] = 2) },
      { "deleted", t => With(Accepted(t), r => r.Delete()) },
      { "modified and deleted", t => With(States["modified"](t), r => r.Delete()) },
      { "removed", t => With(Accepted(t), r => t.Rows.Remove(r)) },
      { "added in edit", t => With(States["added"](t), Edit) },
      { "unchanged in edit", t => With(Accepted(t), Edit) },
      { "modified in edit", t => With(States["modified"](t), Edit) },
  };

  static DataRow Accepted(DataTable table) { return With(table.Rows.Add(1, "Rex"), r => r.AcceptChanges()); }
  static DataRow With(DataRow row, Action<DataRow> step) { step(row); return row; }
  static void Edit(DataRow row) { row.BeginEdit(); row[1] = "Draft"; }

  static DataTable Pets(string name)
  {
      var table = new DataSet().Tables.Add(name);
      table.PrimaryKey = new[] { table.Columns.Add("No", typeof(int)) };
      table.Columns.Add("Name");
      return table;
  }

  // The last argument is another table of the same design.
  static Dictionary<string, Action<DataTable, DataRow, DataTable>> Operations()
  {
      var all = new Dictionary<string, Action<DataTable, DataRow, DataTable>>
      {
          { "set", (t, r, o) => r[1] = "Kit" },
          { "set the same", (t, r, o) => r[1] = "Rex" },
          { "set all", (t, r, o) => r.ItemArray = new object[] { 1, "Kit" } },
          { "beginEdit", (t, r, o) => r.BeginEdit() },
          { "endEdit", (t, r, o) => r.EndEdit() },
          { "cancelEdit", (t, r, o) => r.CancelEdit() },
          { "empty edit", (t, r, o) => { r.BeginEdit(); r.EndEdit(); } },
          { "delete", (t, r, o) => r.Delete() },
          { "accept", (t, r, o) => r.AcceptChanges() },
          { "reject", (t, r, o) => r.RejectChanges() },
          { "setAdded", (t, r, o) => r.SetAdded() },
          { "setModified", (t, r, o) => r.SetModified() },
          { "add", (t, r, o) => t.Rows.Add(r) },
          { "remove", (t, r, o) => t.Rows.Remove(r) },
          { "import", (t, r, o) => o.ImportRow(r) },
          { "merge out", (t, r, o) => o.Merge(t) },
          { "accept table", (t, r, o) => t.AcceptChanges() },
          { "reject table", (t, r, o) => t.RejectChanges() },
          { "clear", (t, r, o) => t.Clear() },
      };
      foreach (var values in new[] { new object[] { 1, "Kit" }, new object[] { 1, "Rex" }, new object[] { 2, "Kit" }, new object[] { 1 } })
      {
          foreach (var accepts in new[] { true, false })
              all.Add("load " + string.Join(",", values) + (accepts ? " true" : " false"), (t, r, o) => t.LoadDataRow(values, accepts));
          foreach (LoadOption option in Enum.GetValues(typeof(LoadOption)))
              all.Add("load " + string.Join(",", values) + " " + option, (t, r, o) => t.LoadDataRow(values, option));
      }
      foreach (var state in new[] { "added", "unchanged", "modified", "deleted" })
          foreach (var preserves in new[] { true, false })
              all.Add("merge " + state + (preserves ? " true" : " false"), (t, r, o) => { var s = Pets("T"); States[state](s); t.Merge(s, preserves); });
      return all;
  }

  static string Show(DataRow row)
  {
      var versions = new[] { DataRowVersion.Original, DataRowVersion.Current, DataRowVersion.Proposed };
      return row.RowState + "(" + string.Join(" ", versions.Select(v => row.HasVersion(v) ? row[0, v] + "," + row[1, v] : "-")) + ")";
  }

  public static void Print()
  {
      foreach (var state in States)
          foreach (var operation in Operations())
          {
              DataTable table = Pets("T"), other = Pets("T");
              var row = state.Value(table);
              var events = new List<string>();
              foreach (var one in new[] { table, other })
              {
          one.ColumnChanging += (_, e) => events.Add("columnChanging:" + e.Column);
          one.ColumnChanged += (_, e) => events.Add("columnChanged:" + e.Column);
          one.RowChanging += (_, e) => events.Add("rowChanging:" + e.Action);
          one.RowChanged += (_, e) => events.Add("rowChanged:" + e.Action);
          one.RowDeleting += (_, e) => events.Add("rowDeleting:" + e.Action);
          one.RowDeleted += (_, e) => events.Add("rowDeleted:" + e.Action);
          one.TableNewRow += (_, e) => events.Add("tableNewRow");
          one.TableClearing += (_, e) => events.Add("tableClearing");
          one.TableCleared += (_, e) => events.Add("tableCleared");
              }
              string outcome;
              try
              {
          operation.Value(table, row, other);
          var rest = table.Rows.Cast<DataRow>().Concat(other.Rows.Cast<DataRow>()).Where(one => one != row);
          outcome = string.Join(" ", new[] { row }.Concat(rest).Select(Show)) + "\t" + string.Join(" ", events);
              }
              catch (Exception error) { outcome = "throws " + error.GetType().Name + "\t"; }
              Console.WriteLine(state.Key + "\t" + operation.Key + "\t" + outcome);
          }
  }
}
