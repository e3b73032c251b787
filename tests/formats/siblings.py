"""Model-written siblings of the files in tests/data/faults, each labelled before the reader saw it.

The `rules` of a case omit the copies and loads that its options give.
"""

# ruff: noqa: E501
from tests.formats.further import Meant

# fmt: off
SIBLINGS = {
    "tutor_limit_es": Meant(
        "ayudante;tope de grupos;L1;L2;L3;L4;L5|Inés;2;S;Q;N;S;Q|Mateo;1;N;S;S;Q;N|Lucía;3;Q;Q;S;N;S|Hugo;1;S;N;Q;N;Q", 4, 5, {"loads": [2, 1, 3, 1]}, {"scores": "S=2,Q=1", "forbid": "N", "copies": "1-2"}),
    "tutor_limit_nl": Meant(
        "nr,vrijwilliger,ma,di,wo,do,hoogstens|11,Sanne,ja,nee,misschien,ja,2|12,Daan,nee,ja,ja,nee,1|13,Fleur,misschien,ja,nee,ja,2|"
        "14,Bram,ja,ja,ja,misschien,3|15,Lotte,nee,misschien,ja,nee,1", 5, 4, {"loads": [2, 1, 2, 3, 1]}, {"scores": "ja=2,misschien=1", "forbid": "nee"}),
    "voeux_de": Meant(
        "Schülernr;Klasse;Nachname;Vorname;Erstwunsch;Zweitwunsch;Drittwunsch|2041;7a;Adler;Mia;3;1;5|2042;7a;Berg;Tom;3;2;1|"
        "2057;7b;Claus;Lea;1;4;3|2060;7b;Dorn;Jan;5;3;2|2071;7c;Ernst;Pia;2;5;4|2088;7c;Falk;Max;3;4;1", 6, 5, {}, {"load": "1", "copies": "2"}),
    "voeux_pt": Meant(
        "Aluno,Turma,1ª opção,2ª opção,3ª opção|Rita,5A,Teatro,Xadrez,Horta|Tiago,5B,Xadrez,Coral,Teatro|Beatriz,5A,Teatro,Horta,Coral|"
        "Nuno,5B,Horta,Teatro,|Marta,5A,Coral,Teatro,Xadrez", 5, 4, {}, {"load": "1", "copies": "2"}),
    "kibou_zh": Meant(
        "学号,姓名,第一志愿,第二志愿,第三志愿|20301,学生甲,书法,围棋,合唱|20302,学生乙,围棋,篮球,书法|20303,学生丙,书法,合唱,篮球|20304,学生丁,篮球,书法,围棋|20305,学生戊,合唱,围棋,书法", 5, 4, {}, {"load": "1", "copies": "2"}),
    "kibou_ko": Meant(
        "이름,반,1지망,2지망|학생가,1,미술,축구|학생나,2,축구,요리|학생다,1,미술,요리|학생라,2,요리,미술", 4, 3, {}, {"load": "1", "copies": "3"}),
    "wanted_pl": Meant(
        "uczeń;pierwszy wybór;drugi wybór|U01;Szachy;Teatr|U02;Robotyka;Szachy|U03;Szachy;Robotyka|U04;Teatr;Szachy|U05;Robotyka;Teatr", 5, 3, {}, {"load": "1", "copies": "2"}),
    "wanted_en": Meant(
        "Camper,Cabin,Top pick,Runner-up,Fallback|Noor,Oak,Canoe,Archery,Drama|Eli,Oak,Archery,Canoe,Pottery|Sam,Elm,Canoe,Pottery,Archery|"
        "Kit,Elm,Drama,Canoe,Archery", "Noor", 4, {}, {"load": "1", "copies": "2"}),
    "voeux_layout_it": Meant(
        "matricola,cognome,nome,sezione,scelta 1,scelta 2,scelta 3|8801,Neri,Ugo,B,12,14,11|8802,Riva,Eva,A,14,12,13|8803,Sala,Leo,B,12,13,14|"
        "8804,Toso,Ida,C,11,12,13|8805,Viti,Pio,A,13,11,12", 5, 4, {}, {"load": "1", "copies": "2", "layout": "choices"}),
    "voeux_layout_tr": Meant(
        "Öğrenci No;Ad Soyad;Şube;1. Tercih;2. Tercih|114;Ece Ak;A;Satranç;Müzik|127;Can Er;B;Resim;Satranç|133;Naz Su;A;Satranç;Resim|"
        "150;Efe Ay;B;Müzik;Resim", 4, 3, {}, {"load": "1", "copies": "2", "layout": "choices"}),
    "choices_down_sv": Meant(
        "Alva;Nils;Saga;Olle|Keramik;Schack;Keramik;Dans|Kör;Keramik;Dans;Schack|Schack;Dans;Kör;Keramik", "Alva", 4, {}, {"load": "1", "copies": "2", "layout": "choices", "transpose": True}),
    "choices_down_fr": Meant(
        "Rang,Léa,Noé,Zoé,Luc|Vœu 1,Judo,Chant,Judo,Dessin|Vœu 2,Chant,Judo,Dessin,Tennis|Vœu 3,Tennis,Dessin,Chant,Judo", "Léa", 4, {}, {"load": "1", "copies": "2", "layout": "choices", "transpose": True}),
    "coded_survey_de": Meant(
        "CASE;FINISHED;A01;B01_01;B01_02;B01_03|c101;1;1,3,4;5;2;4|c102;1;2;1;5;3|c105;1;2,3,5;4;4;1|c109;1;1,4;2;3;5", 4, 3, {}, {"load": "1", "copies": "2"}),
    "coded_survey_en": Meant(
        'ResponseId,Finished,Duration (in seconds),Q3,Q4_1,Q4_2,Q4_3,Q4_4|R_9xk,1,212,"2,5,6",7,2,5,1|R_3pq,1,95,"1,2",3,6,,4|'
        'R_7mm,1,430,4,1,1,7,6|R_2zt,1,158,"1,3,4",5,4,2,', "R_9xk", 4, {}, {"load": "1", "copies": "2"}),
    "lms_de": Meant(
        "ID,Anmeldename,Vorname,Nachname,Optik,Optik - Text,Optik - Zuteilung,Akustik,Akustik - Text,Akustik - Zuteilung,Statik,Statik - Text,Statik - Zuteilung|"
        "77,mia1,Mia,Muster,3,Sehr gern,Nein,1,Ungern,Nein,,Nicht bewertet,Nein|81,tom2,Tom,Muster,2,Gern,Nein,3,Sehr gern,Nein,1,Ungern,Nein|"
        "96,lea3,Lea,Probe,1,Ungern,Nein,2,Gern,Nein,3,Sehr gern,Nein", "mia1", 3, {}, {"load": "1", "copies": "2"}),
    "lms_es": Meant(
        "ID;Nombre de usuario;Nombre;Apellido(s);Huerto;Huerto - Texto;Huerto - Asignación;Radio;Radio - Texto;Radio - Asignación|"
        "1502;ines;Inés;Ejemplo;1;Aceptar;No;0;Rechazar;No|1503;hugo;Hugo;Ejemplo;0;Rechazar;No;1;Aceptar;No|"
        "1511;sara;Sara;Prueba;1;Aceptar;No;1;Aceptar;No|1520;ivan;Iván;Prueba;1;Aceptar;No;0;Rechazar;No", 4, 2, {}, {"load": "1", "copies": "2"}),
    "ms_anon_fr": Meant(
        "ID;Heure de début;Heure de fin;Adresse de messagerie;Nom;Heure de la dernière modification;Votre prénom;Buffet;Pendule;Tapis|"
        "1;03/02/2026 18:01:10;03/02/2026 18:04:31;anonymous;;;Léa;40;25;35|2;03/02/2026 19:12:00;03/02/2026 19:13:45;anonymous;;;Noé;10;60;30|"
        "3;04/02/2026 08:30:09;04/02/2026 08:33:00;anonymous;;;Zoé;50;20;30", "Léa", 3),
    "ms_anon_nl": Meant(
        "Id,Begintijd,Tijd van voltooien,E-mail,Naam,Wie ben je?,Kast,Klok,Fiets,Lamp|4,5-3-26 10:00:12,5-3-26 10:02:40,anonymous,,Sanne,8,3,6,1|"
        "7,5-3-26 11:20:00,5-3-26 11:21:13,anonymous,,Daan,2,9,5,4", 2, 4),
    "ms_rank_de": Meant(
        "ID;Startzeit;Fertigstellungszeit;E-Mail;Name;Bitte ordnen Sie die Stücke|"
        '1;02.01.26 09:00:00;02.01.26 09:03:00;mia@example.org;Mia;"Truhe;Geige;Spiegel;"|'
        '2;02.01.26 10:10:00;02.01.26 10:12:00;tom@example.org;Tom;"Geige;Spiegel;Truhe;"|'
        '3;03.01.26 07:45:00;03.01.26 07:46:00;lea@example.org;Lea;"Truhe;Spiegel;Geige;"', "Mia", 3),
    "ms_rank_pt": Meant(
        "ID,Hora de início,Hora de conclusão,Email,Nome,Ordene as salas,Comentários|"
        "1,4/5/26 14:00:00,4/5/26 14:02:00,rita@example.org,Rita,Sala azul;Sala verde;Sótão;Anexo;,|"
        "2,4/5/26 15:30:00,4/5/26 15:31:00,nuno@example.org,Nuno,Sótão;Sala azul;Anexo;Sala verde;,Prefiro luz natural|"
        "3,5/5/26 09:10:00,5/5/26 09:15:00,ana@example.org,Ana,Sala azul;Anexo;Sala verde;Sótão;,", 3, 4, {}, {"load": "1"}),
    "negscore_fr": Meant(
        "relecteur;article;affinité|Léa;a1;0,62|Léa;a2;-0,05|Léa;a3;0,4|Noé;a1;0,11|Noé;a2;0,73|Noé;a3;0,29|Zoé;a1;0,5|Zoé;a2;0,35|Zoé;a3;-0,01", 3, 3),
    "negscore_wide": Meant(
        "referee,s1,s2,s3,s4|Ola,0.44,-0.03,0.71,0.2|Per,0.15,0.66,0.09,0.52|Siv,0.38,0.41,0.27,0.8", 3, 4),
    "no_point_de": Meant(
        "# DATA TYPE: cat|# NUMBER ALTERNATIVES: 5|# NUMBER VOTERS: 3|# NUMBER CATEGORIES: 4|# CATEGORY NAME 1: Ja|# CATEGORY NAME 2: Vielleicht|"
        "# CATEGORY NAME 3: Nein|# CATEGORY NAME 4: Konflikt|1: {1,2},3,4,5|1: 4,{1,5},{2,3},{}|1: 5,2,{3,4},1", 3, 5),
    "no_point_es": Meant(
        "# DATA TYPE: cat|# NUMBER ALTERNATIVES: 4|# NUMBER VOTERS: 2|# NUMBER CATEGORIES: 4|# CATEGORY NAME 1: quiero|# CATEGORY NAME 2: puedo|"
        "# CATEGORY NAME 3: no quiero|# CATEGORY NAME 4: incompatible|1: 2,3,1,4|1: {1,4},{},{2,3},{}", 2, 4, {}, {"forbid": "incompatible"}),
    "openreview_a": Meant(
        "xK3f9,~Ines_Gil1,0.91|xK3f9,~Jan_Bos2,0.12|xK3f9,~Yui_Ono1,0.47|Lm20q,~Ines_Gil1,0.15|Lm20q,~Jan_Bos2,0.88|Lm20q,~Yui_Ono1,0.5|"
        "r8TTa,~Ines_Gil1,0.33|r8TTa,~Jan_Bos2,0.41|r8TTa,~Yui_Ono1,0.79|Zp71c,~Ines_Gil1,0.6|Zp71c,~Jan_Bos2,0.25|Zp71c,~Yui_Ono1,0.05", 3, 4, {}, {"load": "2"}),
    "openreview_b": Meant(
        "17,ola@example.org,0.7|17,per@example.org,0.2|23,ola@example.org,0.1|23,per@example.org,0.9|31,ola@example.org,0.45|"
        "31,per@example.org,0.55", 2, 3, {}, {"load": "2"}),
    "order_list_it": Meant(
        "utente;graduatoria|ugo;7,3,9,1|eva;3,7,5,9|leo;7,5,1,3|ida;9,7,3,5", 4, 5, {}, {"load": "1", "copies": "2"}),
    "order_list_sv": Meant(
        "elev,önskemål|Alva,Kör > Dans > Schack|Nils,Schack > Film > Kör|Saga,Kör > Film > Dans|Olle,Dans > Kör > Film", "Alva", 4, {}, {"load": "1", "copies": "2"}),
    "pc_conflicts_old": Meant(
        "paper,title,first,last,email,preference,conflict|3,Stacking chairs,Ola,Example,ola@example.org,12,|"
        "3,Stacking chairs,Per,Example,per@example.org,1,|3,Stacking chairs,Siv,Example,siv@example.org,6,|"
        "8,Tying knots,Ola,Example,ola@example.org,,conflict|8,Tying knots,Per,Example,per@example.org,9,|"
        "8,Tying knots,Siv,Example,siv@example.org,2,|15,Mixing paint,Ola,Example,ola@example.org,4,|"
        "15,Mixing paint,Per,Example,per@example.org,7,|15,Mixing paint,Siv,Example,siv@example.org,,conflict", "ola@example.org", 3, {}, {"copies": "1-1", "load": "2"}),
    "pc_conflicts_de": Meant(
        "Gutachter;Beitrag;Interesse;Befangen|Mia;B1;5;|Mia;B2;;x|Mia;B3;2;|Tom;B1;1;|Tom;B2;4;|Tom;B3;3;|Lea;B1;;x|Lea;B2;2;|Lea;B3;5;", "Mia", 3, {}, {"copies": "1-1", "load": "2"}),
    "pc_prefs_new": Meant(
        "paper,title,given_name,family_name,email,affiliation,conflict,preference,expertise,topic_score|"
        "21,Boiling eggs,Ola,Example,ola@example.org,North College,,8,X,4|21,Boiling eggs,Per,Example,per@example.org,South College,,-20,,-1|"
        "22,Raking leaves,Ola,Example,ola@example.org,North College,,-5,Z,|22,Raking leaves,Per,Example,per@example.org,South College,,14,Y,2|"
        "25,Waxing skis,Ola,Example,ola@example.org,North College,,1,,0|25,Waxing skis,Per,Example,per@example.org,South College,conflict,,,3", 2, 3, {}, {"copies": "1-1", "load": "2", "negative": "zero"}),
    "pc_prefs_es": Meant(
        "artículo,título,revisor,conflicto,preferencia|4,Doblar mapas,Inés,,10|4,Doblar mapas,Hugo,,-10|6,Contar ovejas,Inés,,-3|"
        "6,Contar ovejas,Hugo,,7|11,Atar nudos,Inés,,3|11,Atar nudos,Hugo,sí,", 2, 3, {}, {"copies": "1-1", "load": "2", "negative": "zero"}),
    "poll_fr": Meant(
        ',"06/06/2026","06/06/2026","07/06/2026","07/06/2026",|,"9h","14h","9h","14h",|"Léa","Oui","Si nécessaire","Non","Oui",|'
        '"Noé","Non","Oui","Oui","Non",|"Zoé","Oui","Non","Si nécessaire","Oui",|"Luc","Si nécessaire","Oui","Oui","Non",', "Léa", 4, {}, {"scores": "Oui=2,Si nécessaire=1", "forbid": "Non", "copies": "1-1"}),
    "poll_de": Meant(
        ";Mo. 4;;Di. 5;|;10:00;15:00;10:00;15:00|Mia;OK;;(OK);OK|Tom;;OK;OK;|Lea;OK;OK;;(OK)|Anzahl;2;2;2;2", 3, 4, {}, {"scores": "OK=2,(OK)=1", "copies": "1-1"}),
    "q_do_de": Meant(
        "StartDate,Status,Progress,Finished,ResponseId,Q1,Q5_1,Q5_2,Q5_3,Q5_DO_1,Q5_DO_2,Q5_DO_3|"
        "Startdatum,Antworttyp,Fortschritt,Beendet,Antwort-ID,Name,Punkte verteilen - Truhe,Punkte verteilen - Geige,Punkte verteilen - Spiegel,Punkte verteilen - Anzeigereihenfolge - Truhe,Punkte verteilen - Anzeigereihenfolge - Geige,Punkte verteilen - Anzeigereihenfolge - Spiegel|"
        '"{""ImportId"":""startDate""}","{""ImportId"":""status""}","{""ImportId"":""progress""}","{""ImportId"":""finished""}","{""ImportId"":""_recordId""}","{""ImportId"":""QID1_TEXT""}","{""ImportId"":""QID5_1""}","{""ImportId"":""QID5_2""}","{""ImportId"":""QID5_3""}","{""ImportId"":""QID5_DO"",""choiceId"":""1""}","{""ImportId"":""QID5_DO"",""choiceId"":""2""}","{""ImportId"":""QID5_DO"",""choiceId"":""3""}"|'
        "2026-02-01 10:00:00,IP-Adresse,100,Wahr,R_5a,Mia,50,30,20,3,1,2|2026-02-01 11:00:00,IP-Adresse,100,Wahr,R_6b,Tom,15,45,40,1,3,2", 2, 3),
    "q_do_joined": Meant(
        "StartDate,Status,Progress,ResponseId,Q3_1,Q3_2,Q3_3,Q3_DO|"
        "Fecha de inicio,Tipo de respuesta,Progreso,ID de respuesta,Reparta 100 puntos - Barco,Reparta 100 puntos - Reloj,Reparta 100 puntos - Mesa,Reparta 100 puntos - Orden de visualización|"
        '"{""ImportId"":""startDate""}","{""ImportId"":""status""}","{""ImportId"":""progress""}","{""ImportId"":""_recordId""}","{""ImportId"":""QID3_1""}","{""ImportId"":""QID3_2""}","{""ImportId"":""QID3_3""}","{""ImportId"":""QID3_DO""}"|'
        "2026-02-01 10:00:00,0,100,R_5a,70,10,20,2;3;1|2026-02-01 11:00:00,0,100,R_6b,25,40,35,1;3;2", 2, 3),
    "q_preview_fr": Meant(
        "StartDate,Status,Progress,ResponseId,DistributionChannel,Q1_1,Q1_2,Q1_3|"
        "Date de début,Type de réponse,Progression,ID de réponse,Canal de distribution,Répartissez - Buffet,Répartissez - Pendule,Répartissez - Tapis|"
        '"{""ImportId"":""startDate""}","{""ImportId"":""status""}","{""ImportId"":""progress""}","{""ImportId"":""_recordId""}","{""ImportId"":""distributionChannel""}","{""ImportId"":""QID1_1""}","{""ImportId"":""QID1_2""}","{""ImportId"":""QID1_3""}"|'
        "2026-02-01 09:00:00,Aperçu de l'enquête,100,R_0p,preview,100,0,0|2026-02-01 10:00:00,Adresse IP,100,R_1a,anonymous,20,30,50|"
        "2026-02-01 11:00:00,Adresse IP,100,R_2b,anonymous,45,45,10", 2, 3),
    "q_preview_coded": Meant(
        "StartDate,Status,Progress,ResponseId,Q1_1,Q1_2,Q1_3|"
        "Start Date,Response Type,Progress,Response ID,Verdeel - Kast,Verdeel - Klok,Verdeel - Fiets|"
        '"{""ImportId"":""startDate""}","{""ImportId"":""status""}","{""ImportId"":""progress""}","{""ImportId"":""_recordId""}","{""ImportId"":""QID1_1""}","{""ImportId"":""QID1_2""}","{""ImportId"":""QID1_3""}"|'
        "2026-02-01 09:00:00,0,100,R_1a,5,60,35|2026-02-01 09:30:00,1,100,R_0p,1,1,98|2026-02-01 11:00:00,0,100,R_2b,40,40,20", 2, 3),
    "sealed_es": Meant(
        "Bien;Tasación;Inés;Hugo;Sara|Piso;115000;120000;110000;126000|Coche;7500;8000;9000;6500|Cuadro;3000;2500;4000;2800|"
        "Anillo;1200;900;1000;1600|Moto;2900;3100;2400;3000", 3, 5),
    "sealed_sv": Meant(
        "Föremål,Alva,Nils,Saga,Högsta bud,Snitt|Stuga,900000,840000,960000,960000,900000|Båt,60000,75000,45000,75000,60000|"
        "Tavla,12000,9000,18000,18000,13000|Piano,20000,26000,14000,26000,20000", 3, 4),
    "tiers_fr": Meant(
        "Élève;J'adore;J'aime bien;À la rigueur|Léa;Judo, Chant;Dessin;Tennis|Noé;Tennis;Judo, Dessin;|Zoé;Chant;;Judo, Tennis|"
        "Luc;Dessin;Chant;Judo", "Léa", 4, {}, {"load": "1", "scores": "3,2,1"}),
    "tiers_ja": Meant(
        "名前,とても希望,できれば|生徒甲,天文、陶芸,演劇|生徒乙,囲碁,天文、演劇|生徒丙,演劇,陶芸、囲碁", 3, 4, {}, {"load": "1", "scores": "2,1"}),
    "total_row_it": Meant(
        "studente;Latino;Fisica;Arte;Musica|Ugo;40;30;20;10|Eva;10;55;25;10|Leo;25;25;5;45|Ida;60;10;15;15|Pio;20;20;50;10|Capienza;2;3;1;2|"
        "Totale;157;143;116;92", 5, 4, {"copies": [2, 3, 1, 2]}),
    "total_row_pl": Meant(
        "uczeń,Szachy,Teatr,Chór,Basen|Ola,5,3,1,4|Jaś,2,5,3,1|Ewa,4,4,2,5|Staś,1,2,5,3|Iga,3,5,1,2|Kuba,5,1,2,4|Liczba miejsc,12,8,20,10", 6, 4, {"copies": [12, 8, 20, 10]}, {"load": "1"}),
    "advance_de": Meant(
        "Gegenstand;Mia;Tom;Lea|Auto;12000;10000;11000|Flügel;7000;9500;6000|Uhr;1500;1200;2500|Boot;9000;8000;9000|Vorempfang;;;8000", 3, 4, {"received": [0, 0, 8000]}, {"payments": True}),
    "advance_pt": Meant(
        "Herdeiro,Carro,Piano,Anel,Barco,Doação em vida|Rita,9000,3000,1200,5000,4000|Nuno,8500,4200,900,6000,0|Ana,7000,3500,2000,5500,0", 3, 4, {"received": [4000, 0, 0]}, {"payments": True}),
    "cash_fr": Meant(
        "Bien;Montant|Liquidités;48 000 €", "Léa", 2, {}, {"between": "Léa,Noé", "divisible": "Liquidités:2"}),
    "cash_nl": Meant(
        "Omschrijving;Bedrag|Spaargeld;75000|Auto;6000", "Sanne", 3, {}, {"between": "Sanne,Daan,Fleur", "divisible": "Spaargeld:2"}),
    "chores_es": Meant(
        "Persona,Tarea,Esfuerzo|Inés,Baño,9|Inés,Platos,3|Inés,Basura,2|Hugo,Baño,5|Hugo,Platos,6|Hugo,Basura,1|Sara,Baño,7|Sara,Platos,2|"
        "Sara,Basura,4", "Inés", 3, {"chores": True}),
    "chores_sv": Meant(
        "Syssla;Alva;Nils|Diska;15;25|Dammsuga;30;20|Tvätta;45;60|Handla;40;35", 2, 4, {"chores": True}),
    "credits_de": Meant(
        "Student;Logik;Kunst;Recht;Chemie;Max. ECTS|Mia;5;2;4;1;18|Tom;3;5;1;2;12|Lea;1;4;5;3;18|Jan;4;1;2;5;15|Plätze;2;3;2;1;|ECTS;6;3;9;6;", "Mia", 4, {"copies": [2, 3, 2, 1], "quotas": 4}),
    "credits_tr": Meant(
        "Öğrenci,Azami kredi,Mantık,Sanat,Hukuk|Ece,8,4,1,5|Can,6,2,5,3|Naz,10,5,3,1|Kontenjan,,2,1,2|Kredi,,4,2,6", "Ece", 3, {"copies": [2, 1, 2], "quotas": 3}),
    "divorce_it": Meant(
        "Bene;Valore|Casa;210.000,00|Risparmi;35.000,00|Auto;9.000,00|Camper;15.000,00", 2, 4, {"entitlements": (11, 9)}, {"between": "Moglie:55,Marito:45"}),
    "divorce_en": Meant(
        'Asset,Held by,Worth|Flat,Joint,"£190,000"|Shares,Pat,"£42,000"|Van,Lee,"£8,000"|Total,,"£240,000"', 2, 3, {"entitlements": (2, 1)}, {"between": "Pat:2,Lee:1"}),
    "erbquote_fr": Meant(
        "Héritier;Buffet;Pendule;Voiture;Tapis;Quote-part|Léa;700;250;5200;300;1/4|Noé;450;600;6100;200;3/8|Zoé;900;300;4800;550;3/8", 3, 4, {"entitlements": (2, 3, 3)}),
    "erbquote_pl": Meant(
        "Spadkobierca;Udział;Szafa;Zegar;Auto|Ola;0,5;900;400;15000|Jaś;0,25;600;800;17000|Ewa;0,125;1100;350;14000|Staś;0,125;700;500;16000", 4, 3, {"entitlements": (4, 2, 1, 1)}),
    "house_tr": Meant(
        "Mal;Ece;Can;Naz|Ev;2400000;2100000;2250000|Nakit;600000;600000;600000|Araba;450000;500000;400000", 3, 4, {}, {"divisible": "Nakit:2"}),
    "house_ja": Meant(
        "財産,長男,長女,評価額|自宅,3000,2600,2800|預金,1200,1200,1200|車,150,90,110|掛軸,40,80,50", 2, 5, {}, {"divisible": "預金:2"}),
    "keep_house_es": Meant(
        "Bien,Inés,Hugo,Sara,Adjudicado a|Casa,200000,185000,190000,Hugo|Efectivo,50000,50000,50000,|Coche,7000,8000,6000,|Piano,2000,1500,3500,", 3, 5, {"promised": 1}, {"divisible": "Efectivo:2"}),
    "keep_house_nl": Meant(
        "Voorwerp;Gaat naar;Sanne;Daan|Huis;Sanne;350000;330000|Boot;;12000;15000|Klok;Daan;800;1400|Kast;;500;300", 2, 4, {"promised": 2}),
    "senior_fr": Meant(
        "relecteur;Confirmé;a1;a2;a3|Léa;oui;4;2;5|Noé;non;1;5;3|Zoé;oui;3;3;2|Luc;non;5;1;4", 4, 3, {"quotas": 3}, {"copies": "2", "quota": "Confirmé=1+"}),
    "senior_de": Meant(
        "Gutachter,B1,B2,B3,B4,Erfahren|Mia,7,3,9,2,1|Tom,4,8,2,6,0|Lea,5,5,7,3,0|Jan,2,9,4,8,1|Pia,6,2,3,7,0", 5, 4, {"quotas": 4}, {"copies": "2"}),
    "supervisors_pt": Meant(
        "Projeto;Orientador;Vagas do orientador;Rita;Nuno;Ana|Pontes;Prof. A;1;3;2;1|Túneis;Prof. A;1;1;3;0|Algas;Prof. B;2;2;0;3|"
        "Fungos;Prof. B;2;0;1;2|Corais;Prof. B;2;1;2;2", 3, 5, {"quotas": 2}, {"load": "1"}),
    "supervisors_en": Meant(
        "Thesis topic,Noor,Eli,Sam,Kit,Advisor,Takes at most|Tides,5,3,1,2,Dr P,2|Dunes,2,4,5,1,Dr P,2|Bats,4,1,2,5,Dr Q,1|Owls,1,5,3,4,Dr Q,1|"
        "Yeast,3,2,4,3,Dr R,3", 4, 5, {"quotas": 1}, {"load": "1"}),
    "ward_sv": Meant(
        "Sjuksköterska;Tjänstgöringsgrad;Mån;Tis;Ons;Tor;Fre|Alva;100%;3;5;2;8;6|Nils;75%;7;1;4;2;9|Saga;50%;2;6;6;3;1|Olle;100%;5;4;9;1;2", 4, 5, {"entitlements": (4, 3, 2, 4)}),
    "ward_nl": Meant(
        "Verpleegkundige,Contracturen,ma,di,wo,do,vr|Sanne,36,4,7,2,9,5|Daan,24,8,3,6,1,4|Fleur,32,2,5,9,4,7", 3, 5, {"entitlements": (9, 6, 8)}),
    "will_it": Meant(
        "Bene;Ugo;Eva;Leo|Quota ereditaria;2/3;1/6;1/6|Auto;8000;7500;9000|Piano;3000;4500;2500|Anello;1500;2200;1000|Barca;6000;5000;6500", 3, 4, {"entitlements": (4, 1, 1)}),
    "will_en": Meant(
        "Lot,Noor,Eli,Sam|Tractor,14000,12500,15000|Dresser,1800,2400,1500|Quilt,650,400,900|Trailer,3200,3000,2600|Portion,40,35,25", 3, 4, {"entitlements": (8, 7, 5)}),
    "ratings_down_de": Meant(
        "Kurs;Mia;Tom;Lea|Töpfern;5;1;3|Schach;2;5;4|Chor;3;2;5|Zirkus;1;4;2|Garten;4;3;1", 3, 5, {}, {"load": "1"}),
    "ratings_down_tr": Meant(
        "Eşya,Ece,Can,Naz|Halı,8,5,7|Saat,3,9,4|Ayna,6,6,2|Sandık,9,4,8|Vazo,2,7,5", 3, 5),
    "seats_fi": Meant(
        "Oppilas;Shakki;Kuoro;Teatteri|Aino;4;2;5|Eero;5;3;1|Oona;1;5;4|Veeti;3;4;2|Iida;2;1;5|Paikkoja;2;1;2", 5, 3, {"copies": [2, 1, 2]}, {"load": "1"}),
    "seats_es": Meant(
        "Alumno,Huerto,Radio,Coro,Ajedrez|Aforo,1,2,1,1|Inés,8,6,9,5|Hugo,4,10,7,6|Sara,9,3,5,8|Iván,6,7,10,4", "Inés", 4, {"copies": [1, 2, 1, 1]}, {"load": "1"}),
    "tutor_limit_pl": Meant(
        "Asystent;pon;wt;śr;czw;pt;Ile dyżurów|Ola;tak;nie;może;tak;może;2|Jaś;nie;tak;tak;nie;może;1|Ewa;może;tak;nie;tak;tak;3|"
        "Staś;tak;może;tak;nie;tak;2", 4, 5, {"loads": [2, 1, 3, 2]}, {"scores": "tak=2,może=1", "forbid": "nie"}),
    "wanted_es": Meant(
        "Marca temporal,Nombre y apellidos,Curso,Mi favorito,Si no hay plaza,En último caso|12/09/2026 10:02:11,Inés Gil,3A,Futbol,Cerámica,Coro|"
        "12/09/2026 10:05:40,Hugo Paz,3B,Robótica,Futbol,Cerámica|12/09/2026 11:15:03,Sara Rey,3A,Coro,Robótica,Futbol|"
        "13/09/2026 08:45:59,Iván Sol,3B,Futbol,Coro,Robótica|13/09/2026 09:00:00,Luz Mar,3A,Cerámica,Futbol,Coro", 5, 4, {}, {"load": "1", "copies": "3"}),
    "order_list_en": Meant(
        "student,order|s1,5;2;8|s2,2;3;5|s3,8;5;3|s4,5;3;2", "s1", 4, {}, {"load": "1", "copies": "2"}),
    "sealed_nl": Meant(
        "Goed;Sanne;Daan;Fleur;Volgens notaris|Huis;310000;295000;330000;300000|Auto;9000;11000;8000;10000|Piano;2500;4000;1500;2000|"
        "Ring;1800;900;2600;1500|Boot;7000;6500;9000;8000", 3, 5),
    "sealed_tr": Meant(
        "Mal;Ekspertiz;Ece;Can|Ev;2500000;2600000;2350000|Araba;500000;510000;540000|Halı;20000;22000;15500|Saat;10000;9500;13000", 2, 4),
    "seats_sv": Meant(
        "Elev,Keramik,Teater,Schack|Alva,4,2,5|Nils,3,5,1|Saga,5,4,2|Olle,1,3,4|Maja,2,5,3|Elis,4,1,5|Tuva,5,3,2|Antal platser,3,3,2", 7, 3, {"copies": [3, 3, 2]}, {"load": "1"}),
    "seats_ja": Meant(
        "氏名,天文,陶芸,演劇|生徒甲,5,3,1|生徒乙,2,5,4|生徒丙,4,4,3|生徒丁,1,2,5|生徒戊,3,5,2|受入人数,2,2,1", 5, 3, {"copies": [2, 2, 1]}, {"load": "1"}),
    "ratings_down_it": Meant(
        "Laboratorio;Ugo;Eva;Leo;Ida;Pio;Ada|Ceramica;5;1;3;4;2;5|Teatro;2;5;4;1;3;3|Scacchi;4;3;1;5;5;2", 6, 3, {}, {"load": "1", "copies": "2"}),
    "chores_pl": Meant(
        "Czynność;Ola;Jaś;Ewa|Okna;7;5;8|Podłogi;4;6;3|Zakupy;2;1;5|Łazienka;9;8;6|Pranie;3;4;2", 3, 5, {"chores": True}, {"chores": True}),
    "erbquote_da": Meant(
        "Arving;Andel;Sommerhus;Bil;Maleri;Ur|Ib;50 %;800000;90000;15000;4000|Liv;25 %;850000;70000;22000;3500|Per;25 %;780000;95000;12000;6000", 3, 4, {"entitlements": (2, 1, 1)}),
    "advance_fr": Meant(
        "Lot;Léa;Noé;Zoé|Maison;280000;265000;290000|Voiture;8000;9500;7000|Bijoux;3000;2000;5200|Meubles;4500;4000;3000|"
        "Rapport des libéralités;0;15000;6000", 3, 4, {"received": [0, 15000, 6000]}, {"payments": True}),
    "sealed_de": Meant(
        "Stück;Mia;Tom;Lea;Zuschlag|Kommode;400;550;300;550|Standuhr;1200;900;1500;1500|Teppich;650;700;420;700|Gemälde;2100;1800;1950;2100", 3, 4),
    "poll_pt": Meant(
        ",Sáb,Sáb,Dom,Dom|,manhã,tarde,manhã,tarde|Rita,Sim,Não,Talvez,Sim|Nuno,Não,Sim,Sim,Talvez|Ana,Sim,Sim,Não,Sim|Votos,2,2,1,2", 3, 4, {}, {"scores": "Sim=2,Talvez=1", "forbid": "Não", "copies": "1-1"}),
    "tiers_da": Meant(
        "Navn,Helst,Gerne,Til nød|Ib,Kor,Judo;Film,|Liv,Skak;Film,Kor,Judo|Per,Judo,,Skak;Kor", 3, 4, {}, {"load": "1", "scores": "3,2,1"}),
    "supervisors_it": Meant(
        "Tesi;Relatore;Tesisti per relatore;Ugo;Eva;Leo;Ida|Droni;Bruni;1;5;3;1;4|Radar;Bruni;1;3;5;2;1|Alghe;Conti;3;1;2;5;3|"
        "Coralli;Conti;3;2;1;4;5", "Ugo", 4, {"quotas": 1}, {"load": "1"}),
    "credits_es": Meant(
        "Alumno;Lógica;Arte;Derecho;Máx. créditos|Inés;5;2;4;12|Hugo;1;5;3;9|Sara;4;3;5;12|Plazas;2;2;1;|Créditos;6;3;9;", "Inés", 3, {"copies": [2, 2, 1], "quotas": 3}),
    "pc_conflicts_fr": Meant(
        "soumission,titre,courriel,intérêt,conflit|101,Plier,lea@example.org,4,|101,Plier,noe@example.org,1,|101,Plier,zoe@example.org,,oui|"
        "102,Nouer,lea@example.org,,oui|102,Nouer,noe@example.org,5,|102,Nouer,zoe@example.org,3,|103,Trier,lea@example.org,2,|"
        "103,Trier,noe@example.org,2,|103,Trier,zoe@example.org,5,", "lea@example.org", 3, {}, {"copies": "1-1", "load": "2"}),
    "ms_anon_sv": Meant(
        "ID,Starttid,Slutförandetid,E-post,Namn,Ditt namn,Skåp,Matta,Lampa|1,2026-03-01 10:00:00,2026-03-01 10:03:00,anonymous,,Alva,30,50,20|"
        "2,2026-03-01 12:00:00,2026-03-01 12:01:00,anonymous,,Nils,60,10,30|3,2026-03-02 09:00:00,2026-03-02 09:04:00,anonymous,,Saga,25,25,50", "Alva", 3),
    "ward_it": Meant(
        "Infermiere;Lun;Mar;Mer;Gio;Ven;Tempo pieno|Ugo;6;2;8;4;9;1|Eva;3;7;5;9;1;0,5|Leo;8;4;2;6;7;0,8|Ida;5;9;6;1;3;1", 4, 5, {"entitlements": (10, 5, 8, 10)}),
    "divorce_pt": Meant(
        "Património;Avaliação|Apartamento;180000|Poupança;30000|Carro;9000|Soma;219000", 2, 3, {"entitlements": (2, 3)}, {"between": "Marido:40,Mulher:60"}),
    "margins_tr": Meant(
        "Öğrenci;Kimya;Müzik;Resim;Ders sayısı|Ece;40;35;25;2|Can;10;70;20;1|Naz;55;15;30;1|Efe;30;30;40;2|Kontenjan;2;1;2;", 4, 3, {"copies": [2, 1, 2], "loads": [2, 1, 1, 2]}),
    "senior_nl": Meant(
        "Lezer,Ervaren,P1,P2,P3|Sanne,x,3,5,1|Daan,,4,2,5|Fleur,x,1,4,4|Bram,,5,1,2", 4, 3, {"quotas": 3}, {"copies": "2", "quota": "Ervaren=1+"}),
    "chores_ru": Meant(
        "Имя,Ванная,Посуда,Мусор,Полы|Оля,8,3,1,5|Иван,6,7,2,4", 2, 4, {"chores": True}),
    "ratings_down_fr": Meant(
        "Souvenir,Léa,Noé,Zoé|Vase,7,3,5|Miroir,4,8,6|Malle,9,6,2|Livres,2,5,9", 3, 4),
}
# fmt: on
