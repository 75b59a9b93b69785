/** In the SQL that both databases read. `counter` is how each declares a key that it generates. */
export function shopSql(counter) {
  return `
    CREATE TABLE customers (id ${counter} PRIMARY KEY, name varchar(40) NOT NULL UNIQUE, town text DEFAULT 'York');
    CREATE TABLE products (id ${counter} PRIMARY KEY, name text NOT NULL);
    CREATE TABLE orders (
      id ${counter} PRIMARY KEY,
      customer integer NOT NULL REFERENCES customers ON DELETE CASCADE,
      placed timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP,
      total numeric(10,2) CHECK (total >= 0)
    );
    CREATE TABLE lines ("order" integer REFERENCES orders ON DELETE CASCADE, product integer REFERENCES products, PRIMARY KEY ("order", product));
    CREATE INDEX by_customer ON orders (customer);
    INSERT INTO customers (name, town) VALUES ('Ann', 'Bath'), ('Bob', '50% Hull'), ('Cy', NULL);
    INSERT INTO products (name) VALUES ('Tea'), ('Jam'), ('Oil');
    INSERT INTO orders (customer, placed, total) VALUES (1, '2023-12-31 10:00:00', 9.5), (2, '2024-01-31 00:00:00', 12), (1, '2024-02-01 11:30:00', 3);
    INSERT INTO lines VALUES (1, 1), (2, 1), (2, 3), (3, 2);`;
}
