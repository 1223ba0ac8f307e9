default-destroy-method: (inferred)
context:property-placeholder: { location: shop.properties }
aliases: { king: rex }
beans:
  rex:
    class: demo.Dog
    aliases: [pup]
    primary: true
    description: The first dog.
    meta: { role: guard }
    qualifiers: [main, { type: demo.Breed, attributes: { size: small } }]
    properties: { name: '${dog}' }
  stray: demo.Dog
  sizes: { list: [s, m] }
  dogName: { util:property-path: { path: rex.name } }
  template:
    class: demo.Box
    abstract: true
    properties: { content: [a] }
  merged:
    parent: template
    depends-on: [rex, stray]
    properties:
      content: { list: [b], merge: true }
  seat: { class: demo.Seat, args: { label: A, 0: 7 }, scope: prototype }
  byType: { class: demo.Seat, args: [{ index: null, value: B }, { index: null, type: int, value: 8 }] }
  desk:
    class: ./desk.ts#Desk
    lookup-methods: { next: seat }
  box:
    class: demo.Box
    properties:
      content:
        - null
        - { ref: king }
        - { idref: rex }
        - { bean: { class: demo.Note, properties: { text: inner } } }
        - { value: '5', type: int }
        - { set: [x, x] }
        - { map: { 1: one }, key-type: int }
        - { map: [{ key: { ref: rex }, value: owner }] }
        - { props: { host: here } }
sections:
  - profile: '!prod'
    beans:
      - class: demo.Note
