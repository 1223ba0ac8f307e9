create table drink (
  id serial primary key,
  name text not null unique,
  cents integer not null,
  cups_left integer not null
);

create table sale (
  id serial primary key,
  customer text not null,
  drink text not null references drink (name),
  cups integer not null check (cups > 0),
  total_cents integer not null
);

insert into drink (name, cents, cups_left) values ('espresso', 250, 20), ('mocha', 400, 5);
