"""Tables in other words and languages, written with their meaning before the reader saw them."""

# ruff: noqa: E501
from typing import NamedTuple


class Meant(NamedTuple):
    """`text` has "|" between its rows. `rules` are as `terms_of` lists them."""

    text: str
    agents: int | str
    """How many there are; for a square table, the first."""
    goods: int
    rules: dict = {}  # noqa: RUF012
    options: dict = {}  # noqa: RUF012


PAYING, CHORES = {"payments": True}, {"chores": True}
# fmt: off
FIRST = {
    "parts, Swedish": Meant(
        "Arvinge;Arvslott;Stuga;Båt;Tavla;Matta|Siv;1/2;410000;52000;8000;3000|Nils;1/4;380000;61000;5000;4500|"
        "Ebba;1/4;395000;40000;12000;2000", 3, 4, {"entitlements": (2, 1, 1)}),
    "percentages, Turkish": Meant(
        "Eşya;Elif;Can;Deniz|Araba;420000;390000;450000|Halı;18000;25000;12000|Saat;9000;7000;15000|"
        "Bilezik;64000;60000;71000|Miras payı;50%;30%;20%", 3, 4, {"entitlements": (5, 3, 2)}),
    "parts of 100, Portuguese": Meant(
        "Bem,Rui,Inês|Apartamento,210000,195000|Carro,14000,16500|Mota,4200,3000|Quadro,900,2500|Quinhão,60,40",
        2, 4, {"entitlements": (3, 2)}),
    "part time, Dutch": Meant(
        "Naam;Deeltijdfactor;Kerst;Pasen;Zomer;Herfst;Mei|Sem;1;8;3;9;2;5|Fleur;0,6;9;6;7;1;3|Daan;0,8;4;4;10;6;2|"
        "Noor;0,5;7;2;8;5;6", 4, 5, {"entitlements": (10, 6, 8, 5)}),
    "an advance, Italian": Meant(
        "Bene;Gino;Pia;Ugo|Casa;240000;255000;230000|Auto;9000;7500;11000|Barca;15000;9000;12000|"
        "Anello;2000;4500;1500|Acconto;;20000;", 3, 4, {"received": [0, 20000, 0]}, PAYING),
    "an advance to everyone, Danish": Meant(
        "Genstand;Ib;Liv;Per|Sommerhus;900000;840000;875000|Bil;95000;110000;80000|Maleri;22000;30000;18000|"
        "Ur;6000;4000;7500|Arveforskud;50000;200000;10000", 3, 4, {"received": [50000, 200000, 10000]}, PAYING),
    "an advance to everyone, Czech": Meant(
        "Dědic;Chata;Auto;Obraz;Klavír;Dary za života|Jan;800000;150000;30000;60000;100000|"
        "Eva;760000;170000;45000;52000;15000|Ota;830000;140000;25000;70000;400000", 3, 4,
        {"received": [100000, 15000, 400000]}, PAYING),
    "a budget, English": Meant(
        "Asset,Ann,Raj,Tom|Flat,300000,320000,280000|Van,8000,6000,9000|Shares,40000,40000,40000|"
        "Most I can raise,60000,150000,20000", 3, 3, {"budgets": [60000, 150000, 20000]}, PAYING),
    "a debt, French": Meant(
        "Bien;Léa;Noé|Maison;320000;305000|Prêt immobilier;-110000;-110000|Voiture;9000;12000|Meubles;5000;3500",
        2, 4, {}, PAYING),
    "an appraisal, Finnish": Meant(
        "Esine;Arvio;Aino;Eero;Sari|Mökki;90000;97000;82000;91500|Vene;7000;6100;8200;7400|Auto;12000;13500;11000;10800|"
        "Taulu;1500;900;2100;1650|Kello;800;950;600;720", 3, 5),
    "an appraisal, English": Meant(
        "Lot,Una,Vic,Wes,Auctioneer's guide|Bureau,650,900,400,600|Barometer,120,60,200,150|Tea set,300,220,90,200|"
        "Sampler,40,180,75,100", 3, 4),
    "an appraisal, Hungarian": Meant(
        "Tárgy;Becsérték;Réka;Bence|Lakás;42000000;45000000;40000000|Autó;3000000;2600000;3500000|"
        "Zongora;800000;1100000;500000|Óra;150000;120000;210000", 2, 4),
    "chores, Spanish": Meant(
        "Persona,Fregar los platos,Sacar la basura,Limpiar el baño,Planchar|Sol,3,1,9,6|Teo,5,2,7,9|Luz,2,4,10,3",
        3, 4, CHORES),
    "chores, German": Meant(
        "Dienst;Jan;Ute;Kai|Bad putzen;8;6;9|Müll rausbringen;2;3;1|Abwasch;5;7;4|Staubsaugen;4;2;6|Einkaufen;3;3;5",
        3, 5, CHORES),
    "chores, a long table in French": Meant(
        "Interne,Garde,Pénibilité|Zoé,Noël,10|Zoé,Nouvel an,7|Zoé,Pâques,3|Luc,Noël,6|Luc,Nouvel an,9|Luc,Pâques,4",
        2, 3, CHORES),
    "chores, minutes": Meant(
        "Job (minutes it takes me),Kim,Lee|Invoices,90,140|Stocktake,200,150|Rota,45,30|Banking,25,40", 2, 4, CHORES),
    "night shifts": Meant(
        "How much would you mind each night? (10 = worst)|Doctor,Fri,Sat,Sun,Mon|Oye,7,10,5,2|Pam,9,8,3,3|Quy,4,6,9,1",
        3, 4, CHORES),
    "ratings with goods in rows, Polish": Meant(
        "Temat;Ola;Jan;Ewa|Grafy losowe;5;2;3|Teoria gier;1;5;4|Sieci neuronowe;4;4;1|Kryptografia;2;3;5|"
        "Bazy danych;3;1;2|Kompilatory;1;2;2", 3, 6),
    "ratings with goods in rows, square": Meant(
        "Zimmer;Mia;Tom;Eva|Großes Zimmer mit Balkon;9;7;8|Kleines Zimmer zum Hof;3;6;2|Zimmer unterm Dach;5;4;7",
        "Mia", 3),
    "ratings with goods in rows, few goods": Meant(
        "Atelier,Léo,Zoé,Max,Ana,Tim|Poterie,4,1,5,2,3|Théâtre,2,5,1,4,4|Escalade,5,3,2,5,1",
        5, 3),
    "ratings with goods in rows, no corner": Meant(
        ",Priya,Marek,Sofia|Window desk by the stairs,9,4,7|Corner desk,6,8,8|Standing desk,2,9,3|Quiet room,8,5,9|"
        "Desk near the kitchen,1,3,2", 3, 5),
    "credits, Spanish": Meant(
        "Alumno;Álgebra;Física;Química;Dibujo;Créditos máximos|Ana;9;4;6;2;12|Blas;3;8;7;5;18|Cruz;6;6;2;9;12|"
        "Créditos;6;9;6;3;|Plazas;2;2;1;2;", 3, 4, {"copies": [2, 2, 1, 2], "quotas": 3}),
    "credits, German": Meant(
        "Kurs;LP;Plätze;Ida;Ole;Pit|Analysis;9;2;50;10;30|Logik;6;2;20;40;30|Ethik;3;1;10;30;15|Optik;6;2;20;20;25",
        3, 4, {"copies": [2, 2, 1, 2], "quotas": 3}, {"quota": "LP=12"}),
    "departments, English": Meant(
        "Course,Faculty,Ida,Ole|Sets,Maths,8,3|Rings,Maths,7,6|Knots,Maths,6,9|Verse,Arts,2,7|Clay,Arts,4,1",
        2, 5, {"quotas": 2}, {"quota": "Faculty=2"}),
    "supervisors, French": Meant(
        "Projet;Encadrant;Capacité encadrant;Léa;Noé;Tom|Drones;Roy;1;5;3;1|Radars;Roy;1;4;5;2|Algues;Gay;1;1;2;5|"
        "Coraux;Gay;1;2;1;4|Ponts;Fay;2;3;4;3", 3, 5, {"quotas": 2}),
    "supervisors, Norwegian": Meant(
        "Oppgave,Veileder,Maks studenter per veileder,Kari,Ola,Tor,Gro|Is,Berg,2,5,1,3,2|Snø,Berg,2,4,2,5,1|"
        "Bre,Berg,2,3,3,1,5|Tang,Dahl,1,1,5,2,4|Torsk,Dahl,1,2,4,4,3", 4, 5, {"quotas": 2}),
    "seniors, Italian": Meant(
        "Revisore,Esperto,A1,A2,A3,A4|Gino,sì,4,2,5,1|Pia,no,3,5,1,4|Ugo,sì,1,3,2,5|Lea,no,5,4,3,2",
        4, 4, {"quotas": 4}, {"quota": "Esperto=1+"}),
    "loads, Romanian": Meant(
        "Nume,Lab 1,Lab 2,Lab 3,Lab 4,Lab 5,Număr maxim|Ion,40,10,25,15,10,2|Ana,5,45,20,20,10,1|Dan,20,20,10,10,40,3",
        3, 5, {"loads": [2, 1, 3]}),
    "seats, Greek": Meant(
        "Φοιτητής,Χορός,Σκάκι,Θέατρο|Νίκος,70,20,10|Ελένη,30,30,40|Άρης,10,65,25|Ζωή,45,5,50|Θέσεις,2,1,2",
        4, 3, {"copies": [2, 1, 2]}),
    "seats, Indonesian": Meant(
        "Nama,Tari,Musik,Lukis,Catur|Ayu,80,35,60,20|Budi,25,90,40,75|Citra,55,45,85,30|Dewi,65,70,20,50|Kuota,2,2,1,1",
        4, 4, {"copies": [2, 2, 1, 1]}),
    "a total, Ukrainian": Meant(
        "Ім'я,Шафа,Стіл,Килим,Ваза,Разом|Оля,340,210,125,80,755|Іван,290,260,170,45,765|Юрій,410,150,95,130,785", 3, 4),
    "the highest bid, Swedish": Meant(
        "Föremål;Siv;Nils;Ebba;Högsta bud|Byrå;1200;1850;900;1850|Spegel;430;310;675;675|Lampa;260;120;180;260|"
        "Soffa;2100;2750;3300;3300", 3, 4),
    "choices, Danish": Meant(
        "Elev;1. prioritet;2. prioritet;3. prioritet|Ib;Kor;Skak;Judo|Liv;Judo;Kor;Film|Per;Skak;Film;Kor|Mai;Kor;Judo;Skak",
        4, 4),
    "choices, Vietnamese": Meant(
        "Họ tên,Nguyện vọng 1,Nguyện vọng 2|An,Toán,Lý|Bình,Hóa,Toán|Chi,Lý,Sinh|Dũng,Toán,Hóa", 4, 4),
    "a form, Portuguese": Meant(
        "Carimbo de data/hora,Nome,Avalie [Horta],Avalie [Coral],Avalie [Xadrez]|03/02/2026 10:15:22,Rui,5,2,3|"
        "03/02/2026 11:40:03,Bia,1,5,4|04/02/2026 09:02:47,Leo,3,3,5", 3, 3),
    "a row per bid, Dutch": Meant(
        "Beoordelaar;Inzending;Voorkeur|sem@x.nl;Fietsen;3|sem@x.nl;Dijken;1|sem@x.nl;Molens;2|eva@x.nl;Fietsen;1|"
        "eva@x.nl;Dijken;3|eva@x.nl;Molens;0", 2, 3),
    "a promise, Spanish": Meant(
        "Objeto;Sol;Teo;Luz;Prometido a|Reloj;400;650;300;Teo|Mesa;900;700;850;|Cuadro;1500;2100;1200;|Radio;80;40;120;",
        3, 4, {"promised": 1}),
    "a price list, Croatian": Meant(
        "Predmet;Vrijednost|Stan;180000|Auto;9000|Brod;14000|Slika;2500", 2, 4, {"entitlements": (2, 1)},
        {"between": "Iva:2,Luka:1"}),
    "a student number, Korean": Meant(
        "학번,이름,미술,음악,체육|20261034,민수,5,3,1|20261177,지은,2,5,4|20260815,서준,4,1,5", 3, 3),
    "a plain estate, Estonian": Meant(
        "Ese;Mari;Jaan;Tiit|Talu;120000;135000;110000|Traktor;8000;11000;9500|Klaver;2400;1500;1900|Kell;300;450;280",
        3, 4),
}
SECOND = {
    "parts, Romanian": Meant(
        "Bun;Ilie;Oana;Radu|Casă;95000;88000;102000|Teren;30000;41000;28000|Mașină;6500;7000;5200|Icoană;900;2500;1400|"
        "Cotă;3/8;3/8;1/4", 3, 4, {"entitlements": (3, 3, 2)}),
    "percentages, Chinese": Meant(
        "继承人,份额,房子,汽车,字画,手镯|王明,40%,1800000,120000,35000,20000|王芳,40%,1750000,90000,60000,45000|"
        "王强,20%,1900000,150000,20000,15000", 3, 4, {"entitlements": (2, 2, 1)}),
    "ownership, English": Meant(
        "Partner,Holding,Lease,Van,Client list,Brand|Ode,55,40000,9000,65000,30000|Pru,30,46000,7500,50000,42000|"
        "Quin,15,35000,11000,72000,18000", 3, 4, {"entitlements": (11, 6, 3)}),
    "parts 2, 1, 1, Slovak": Meant(
        "Vec;Ivan;Zuza;Peter|Byt;140000;150000;135000|Garáž;12000;9000;15000|Auto;7000;8200;6400|Podiel;2;1;1",
        3, 3, {"entitlements": (2, 1, 1)}),
    "part time, Swedish": Meant(
        "Namn;Tjänstgöringsgrad;v26;v27;v28;v29;v30|Alva;100%;2;6;9;10;7|Bror;75%;8;9;4;3;1|Cleo;50%;5;5;7;8;10",
        3, 5, {"entitlements": (4, 3, 2)}),
    "an advance, Dutch": Meant(
        "Goed;Bram;Lotte;Ties|Woning;410000;430000;395000|Caravan;8000;5500;9500|Piano;3000;4200;1800|Klok;700;500;950|"
        "Eerdere gift;25000;;", 3, 4, {"received": [25000, 0, 0]}, PAYING),
    "an advance to everyone, Polish": Meant(
        "Rzecz;Ada;Igor;Ola|Mieszkanie;520000;495000;540000|Działka;90000;120000;85000|Auto;31000;28000;35000|"
        "Wypłacone wcześniej;10000;80000;35000", 3, 3, {"received": [10000, 80000, 35000]}, PAYING),
    "a budget, German": Meant(
        "Gegenstand;Eva;Kurt;Lars;Mona|Haus;380000;365000;400000;350000|Wald;42000;55000;38000;47000|"
        "Auto;9000;12000;8000;10500|Budget;90000;200000;40000;120000", 4, 3,
        {"budgets": [90000, 200000, 40000, 120000]}, PAYING),
    "a debt in brackets, English": Meant(
        "Asset,Jo,Sam|House,£420000,£440000|Mortgage,(£180000),(£180000)|Car,£7000,£9500|Savings,£22000,£22000",
        2, 4, {}, PAYING),
    "rooms and rent, Italian": Meant(
        "Inquilino;Singola;Doppia;Mansarda|Gaia;420;610;370|Ivo;450;560;390|Lia;380;640;380", "Gaia", 3, {}, PAYING),
    "an appraisal, Dutch": Meant(
        "Voorwerp;Bram;Lotte;Ties;Volgens de notaris|Kast;900;650;1200;850|Schilderij;2400;3600;1900;2500|"
        "Servies;300;520;180;350|Ring;1100;1750;800;1200|Fiets;220;150;340;250", 3, 5),
    "an appraisal, Turkish": Meant(
        "Eşya;Ekspertiz;Ayşe;Murat;Selin|Daire;4000000;4300000;3750000;4150000|Araba;800000;720000;910000;850000|"
        "Halı;50000;64000;38000;55000|Saat;20000;15500;27000;18000", 3, 4),
    "chores, Portuguese": Meant(
        "Morador,Lavar a louça,Tirar o lixo,Limpar o banheiro,Varrer|Caio,4,1,9,3|Duda,7,2,6,5|Enzo,3,3,10,2", 3, 4, CHORES),
    "chores, Finnish": Meant(
        "Nimi;Tiskaus;Imurointi;Pyykit;Roskat|Aino;6;4;3;1|Eero;3;7;5;2|Sari;8;2;4;4", 3, 4, CHORES),
    "chores, committees": Meant(
        "Faculty member,Admissions,Timetabling,Exam board,Safety officer,Library|Amin,8,10,6,3,1|Berg,5,9,7,6,2|"
        "Cho,9,6,4,8,3", 3, 5, CHORES),
    "ratings with goods in rows, Spanish": Meant(
        "Tema;Ana;Luis;Marta|Redes de sensores;5;3;1|Visión artificial;2;5;4|Energía solar;4;1;5|Robótica móvil;1;4;2|"
        "Minería de datos;3;2;4", 3, 5),
    "ratings with goods in rows, Czech": Meant(
        "Kroužek;Eliška;Jakub;Tereza;Vojta|Šachy;2;5;1;4|Keramika;5;1;4;2|Florbal;3;4;2;5", 4, 3),
    "credits, Italian": Meant(
        "Studente;Storia;Diritto;Chimica;Latino;CFU massimi|Ada;40;10;30;20;15|Bruno;15;45;20;20;18|Ciro;25;25;10;40;12|"
        "CFU;6;9;9;6;|Posti;2;1;2;2;", 3, 4, {"copies": [2, 1, 2, 2], "quotas": 3}),
    "hours, English": Meant(
        "Class,Hours,Una,Vic,Wes|Algebra,6,9,3,5|Poetry,4,2,8,6|Drama,3,4,7,9|Optics,6,8,5,1|Max hours,,10,7,9",
        3, 4, {"quotas": 3}),
    "departments, Dutch": Meant(
        "Student;Logica;Algebra;Meetkunde;Ethiek;Retorica|Sem;9;8;7;2;1|Eva;3;6;8;9;4|Afdeling;Wis;Wis;Wis;Fil;Fil",
        2, 5, {"quotas": 2}, {"quota": "Afdeling=2"}),
    "supervisors, German": Meant(
        "Thema;Betreuer;Plätze beim Betreuer;Ida;Ole;Pit|Moore;Kern;1;5;2;3|Dünen;Kern;1;4;5;1|Auen;Lenz;2;1;3;5|"
        "Seen;Lenz;2;2;4;4|Heide;Lenz;2;3;1;2", 3, 5, {"quotas": 2}),
    "supervisors, a row per bid": Meant(
        "Student,Project,Score,Lab,Lab limit|Ann,Bees,5,Zoo,1|Ann,Ants,4,Zoo,1|Ann,Oaks,1,Bot,2|Bob,Bees,3,Zoo,1|"
        "Bob,Ants,5,Zoo,1|Bob,Oaks,2,Bot,2", 2, 3, {"quotas": 1}),
    "seniors, French": Meant(
        "Relecteur;Confirmé;S1;S2;S3|Aude;oui;3;1;2|Basile;non;1;3;3|Chloé;oui;2;2;1|Denis;non;3;0;2", 4, 3,
        {"quotas": 3}, {"quota": "Confirmé=1+"}),
    "loads, Czech": Meant(
        "Jméno;Po;Út;St;Čt;Pá;Max. směn|Jan;8;3;6;9;2;2|Eva;4;9;7;1;5;3|Ota;6;6;2;8;9;1", 3, 5, {"loads": [2, 3, 1]}),
    "seats, Finnish": Meant(
        "Oppilas;Kuoro;Shakki;Judo|Aino;60;25;15|Eero;10;50;40|Sari;35;35;30|Ville;20;10;70|Oona;45;45;10|Paikkoja;2;2;3",
        5, 3, {"copies": [2, 2, 3]}),
    "seats among ratings, Hungarian": Meant(
        "Név;Kórus;Sakk;Úszás|Réka;5;2;4|Bence;1;5;3|Lili;4;4;2|Máté;2;3;5|Férőhely;2;1;2", 4, 3, {"copies": [2, 1, 2]}),
    "a total, Hebrew": Meant(
        "שם,שולחן,שטיח,מנורה,שעון|דנה,420,310,95,180|יואב,380,455,120,90|מיכל,510,275,60,240|סך הכול,1310,1040,275,510", 3, 4),
    "a mean, Norwegian": Meant(
        "Gjenstand;Kari;Ola;Tor;Snitt|Hytte;900000;840000;870000;870000|Båt;61000;75000;50000;62000|"
        "Bunad;30000;12000;18000;20000|Ur;4100;2600;3200;3300", 3, 4),
    "choices, Hungarian": Meant(
        "Név;1. választás;2. választás;3. választás|Réka;Kórus;Sakk;Rajz|Bence;Sakk;Foci;Kórus|Lili;Rajz;Kórus;Foci", 3, 4),
    "a list, Swedish": Meant(
        "Namn,Rangordna sakerna|Siv,Byrå;Spegel;Lampa;Soffa;|Nils,Soffa;Byrå;Lampa;Spegel;|Ebba,Spegel;Soffa;Byrå;Lampa;", 3, 4),
    "a form, Italian": Meant(
        "Informazioni cronologiche,Indirizzo email,Voto [Coro],Voto [Teatro],Voto [Scacchi],Voto [Orto]|"
        "12/03/2026 9.15.02,ada@x.it,5,3,1,2|12/03/2026 10.41.37,ugo@x.it,2,4,5,1|13/03/2026 8.05.11,pia@x.it,3,3,2,5", 3, 4),
    "a row per bid, Portuguese": Meant(
        "Revisor,Artigo,Nota|Rui,Marés,3|Rui,Dunas,1|Rui,Rios,2|Rui,Lagos,0|Bia,Marés,0|Bia,Dunas,3|Bia,Rios,2|Bia,Lagos,1", 2, 4),
    "a price list, Lithuanian": Meant(
        "Daiktas;Vertė|Butas;120000|Sodas;25000|Automobilis;8000", 2, 3, {"entitlements": (7, 3)}, {"between": "Rūta:70%,Jonas:30%"}),
    "a plain estate, Slovene": Meant(
        "Predmet;Nika;Luka;Maja|Hiša;260000;245000;275000|Vinograd;38000;52000;30000|Avto;7500;9000;8200|Slika;1200;600;2100", 3, 4),
    "plain points, Swahili": Meant("Jina,Shamba,Baiskeli,Redio,Mbuzi|Amani,55,15,5,25|Neema,40,10,20,30|Juma,60,25,5,10", 3, 4),
    "a phone number, Spanish": Meant(
        "Nombre;Móvil;Yoga;Coro;Ajedrez;Cine|Sol;612345987;5;2;1;4|Teo;698112034;1;4;5;3|Luz;655780421;3;5;2;2", 3, 4),
}
# fmt: on
