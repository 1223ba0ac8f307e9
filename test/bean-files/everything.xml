<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:util="http://www.springframework.org/schema/util"
       default-destroy-method="(inferred)">
  <context:property-placeholder location="shop.properties"/>
  <alias name="rex" alias="king"/>
  <bean id="rex" name="pup" class="demo.Dog" primary="true">
    <description>The first dog.</description>
    <meta key="role" value="guard"/>
    <qualifier value="main"/>
    <qualifier type="demo.Breed"><attribute key="size" value="small"/></qualifier>
    <property name="name" value="${dog}"/>
  </bean>
  <bean id="stray" class="demo.Dog"/>
  <util:list id="sizes"><value>s</value><value>m</value></util:list>
  <util:property-path id="dogName" path="rex.name"/>
  <bean id="template" class="demo.Box" abstract="true">
    <property name="content"><list><value>a</value></list></property>
  </bean>
  <bean id="merged" parent="template" depends-on="rex, stray">
    <property name="content"><list merge="true"><value>b</value></list></property>
  </bean>
  <bean id="seat" class="demo.Seat" scope="prototype">
    <constructor-arg name="label" value="A"/>
    <constructor-arg index="0" value="7"/>
  </bean>
  <bean id="byType" class="demo.Seat">
    <constructor-arg value="B"/>
    <constructor-arg type="int" value="8"/>
  </bean>
  <bean id="desk" class="./desk.ts#Desk"><lookup-method name="next" bean="seat"/></bean>
  <bean id="box" class="demo.Box">
    <property name="content">
      <list>
        <null/>
        <ref bean="king"/>
        <idref bean="rex"/>
        <bean class="demo.Note"><property name="text" value="inner"/></bean>
        <value type="int">5</value>
        <set><value>x</value><value>x</value></set>
        <map key-type="int"><entry key="1" value="one"/></map>
        <map><entry key-ref="rex" value="owner"/></map>
        <props><prop key="host">here</prop></props>
      </list>
    </property>
  </bean>
  <beans profile="!prod"><bean class="demo.Note"/></beans>
</beans>
